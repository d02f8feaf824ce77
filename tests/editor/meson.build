editor_suites = {}
editor_suites += {'document': files('document_test.c')}
editor_suites += {'timeline': files('timeline_test.c')}
editor_suites += {'temperatures': files('temperatures_test.c')}
editor_suites += {'transfer': files('transfer_test.c')}
editor_suites += {'editor-module': files('module_test.c')}
editor_suites += {'inspector': files('inspector_test.c')}
editor_suites += {'recovery': files('recovery_test.c')}

foreach name, sources : editor_suites
  test(name,
    executable(name + '-test', sources, dependencies: [test_dependencies, editor_internal], build_by_default: false),
    args: criterion_arguments,
    timeout: 900,
  )
endforeach

# The real window, on a display of its own. The probe needs X11's window ids.
gtk_x11 = dependency('gtk4-x11', required: false, include_type: 'system')
if gtk_x11.found() and host_machine.system() == 'linux'
  probe = executable('editor-probe', 'window/probe.c',
    link_whole: editor_static,
    dependencies: [editor_dependencies, gtk_x11],
    build_by_default: false,
  )
  test('window',
    executable('window-test',
      files(
        'window/desktop.c',
        'window/files_test.c',
        'window/keyboard_test.c',
        'window/module_test.c',
        'window/mouse_test.c',
        'window/table.c',
        'window/transfer_test.c',
      ),
      dependencies: [test_dependencies, editor_dependencies],
      build_by_default: false,
    ),
    args: criterion_arguments + ['--jobs=1'],
    depends: [editor, probe],
    is_parallel: false,
    timeout: 1800,
  )
endif
