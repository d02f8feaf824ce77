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
    suite: 'quick',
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
  window_test = executable('window-test',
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
  )
  handful = '|'.join([
    'files/save_as_*',
    'keyboard/groups_are_moved_*',
    'module/a_burn_holds_*',
    'mouse/a_length_stops_*',
    'transfer/pasted_text_is_imported_*',
  ])
  foreach suite, filter : {'quick': '@(' + handful + ')', 'full': '!(' + handful + ')'}
    test('window-' + suite, window_test,
      args: criterion_arguments + ['--jobs=1', '--filter=' + filter],
      depends: [editor, probe],
      suite: suite,
      is_parallel: false,
      timeout: 1800,
    )
  endforeach
endif
