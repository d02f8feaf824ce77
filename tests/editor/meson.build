editor_suites = {}
editor_suites += {'document': files('document_test.c')}
editor_suites += {'recovery': files('recovery_test.c')}

foreach name, sources : editor_suites
  test(name,
    executable(name + '-test', sources, dependencies: [test_dependencies, editor_internal], build_by_default: false),
    args: criterion_arguments,
    timeout: 900,
  )
endforeach
