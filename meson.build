project('epdlut', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_DEFAULT_SOURCE',
  '-D_XOPEN_SOURCE=700',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DEPDLUT_VERSION="@0@"'.format(meson.project_version()),
  language: 'c',
)
# For the source alone. `./dev lint` makes them errors.
strict_warnings = cc.get_supported_arguments(
  '-Wconversion', '-Wsign-conversion', '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wformat=2',
)

glib = dependency('glib-2.0', version: '>= 2.74', include_type: 'system')
json_c = dependency('json-c', version: '>= 0.16', include_type: 'system')
libpng = dependency('libpng', version: '>= 1.6.29', include_type: 'system')
libusb = dependency('libusb-1.0', version: '>= 1.0.22', include_type: 'system', required: get_option('usb'))
libftdi = dependency('libftdi1', version: '>= 1.5', include_type: 'system', required: get_option('usb'))
have_usb = libusb.found() and libftdi.found()
libm = cc.find_library('m', required: false)
python = find_program('python3')

# As a subproject it is linked into the parent's programs, and builds, installs and tests nothing of its own accord.
standalone = not meson.is_subproject()
data_folder = get_option('datadir') / 'epdlut'
# Raised only by a release that breaks the programs linked against the one before.
soversion = '0'
pkgconfig = import('pkgconfig')

subdir('schemas')
subdir('samples')
subdir('lutlib')
subdir('programmers')
subdir('cli')
if standalone
  subdir('editor')
  subdir('packaging')
  subdir('examples')
  subdir('tests')
endif
