lutlib_sources = files()
subdir('api')
subdir('base')
subdir('chip')
subdir('model')
subdir('image')
subdir('project')
subdir('check')
subdir('crc')
subdir('import')
subdir('export')
subdir('design')
subdir('preview')

foreach name, inputs : {'chips': chip_descriptions, 'templates': templates}
  lutlib_sources += custom_target('embedded-' + name,
    input: [files('../tools/embed.py'), inputs],
    output: 'embedded_' + name + '.c',
    command: [python, '@INPUT@', '--symbol', 'lut_embedded_' + name, '--output', '@OUTPUT@'],
  )
endforeach

lutlib_includes = include_directories('.', 'include')
lutlib_dependencies = [glib, json_c, libpng, libm]

# The project's own programs link this, and see the private headers.
lutlib_static = static_library('epdlut-internal', lutlib_sources,
  c_args: strict_warnings,
  include_directories: lutlib_includes,
  dependencies: lutlib_dependencies,
  pic: true,
  build_by_default: standalone,
)
lutlib_internal = declare_dependency(
  link_with: lutlib_static,
  include_directories: lutlib_includes,
  dependencies: lutlib_dependencies,
)

lutlib_public = lutlib_static
if standalone
  # GLib keeps pointers to the names of error domains, so the library must never be unloaded.
  resident_link_args = cc.get_supported_link_arguments('-Wl,-z,nodelete')
  exports = configure_file(input: 'exports.map.in', output: 'exports.map', configuration: {'VERSION': meson.project_version()})
  lutlib_public = shared_library('epdlut',
    objects: lutlib_static.extract_all_objects(recursive: false),
    dependencies: lutlib_dependencies,
    link_args: resident_link_args + ['-Wl,--version-script=@0@'.format(meson.current_build_dir() / 'exports.map')],
    link_depends: exports,
    version: meson.project_version(),
    soversion: soversion,
    install: true,
  )
  install_headers('include/epdlut/epdlut.h', subdir: 'epdlut')
  pkgconfig.generate(
    name: 'epdlut',
    description: 'E-paper waveforms, projects and their file formats',
    libraries: ['-L${libdir}', '-lepdlut'],
    requires: 'glib-2.0 >= 2.74',
  )
endif
epdlut_dep = declare_dependency(link_with: lutlib_public, include_directories: 'include', dependencies: glib)
meson.override_dependency('epdlut', epdlut_dep)
