gtk = dependency('gtk4', version: '>= 4.8', required: get_option('editor'), include_type: 'system')
adwaita = dependency('libadwaita-1', version: '>= 1.2', required: get_option('editor'), include_type: 'system')
has_editor = gtk.found() and adwaita.found()
if not has_editor
  subdir_done()
endif

editor_sources = files('document/document.c', 'document/edits.c')
subdir('common')
subdir('window')
subdir('timeline')
subdir('inspector')
subdir('panes')
subdir('temperatures')
subdir('tools')
subdir('transfer')
subdir('module')

editor_sources += import('gnome').compile_resources('editor-resources', 'resources/editor.gresource.xml',
  c_name: 'ed',
  extra_args: '--manual-register',
)

wayland = dependency('wayland-client', required: false, include_type: 'system')
editor_dependencies = declare_dependency(
  compile_args: [
    '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
    '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
    '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
    '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  ],
  include_directories: include_directories('.'),
  dependencies: [gtk, adwaita, wayland, programmers_internal],
)
editor_static = static_library('epdlut-editor-internal', editor_sources,
  c_args: strict_warnings,
  dependencies: editor_dependencies,
)
editor_internal = declare_dependency(link_with: editor_static, dependencies: editor_dependencies)

editor = executable('epdlut-editor', 'main.c',
  c_args: strict_warnings,
  link_whole: editor_static,
  dependencies: editor_dependencies,
  install: true,
)
