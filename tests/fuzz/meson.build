# The programs exist where `./dev` builds for libFuzzer. Elsewhere the sources are only compiled, for the linters.
fuzzing = '-fsanitize=fuzzer-no-link' in get_option('c_args')

# Each target, and its runs in the short seeded test.
foreach name, runs : {'import': 2500, 'driver': 2500, 'project': 1500, 'chip': 600}
  sources = files(name + '.c', 'fuzz.c')
  if name in ['project', 'chip']
    sources += files('json_mutator.c')
  endif
  if fuzzing
    target = executable(name + '-fuzz', sources, dependencies: lutlib_internal, link_args: '-fsanitize=fuzzer')
    test('fuzz-' + name, find_program('run.sh'), args: [target, '-seed=1', '-runs=@0@'.format(runs)], timeout: 900)
  else
    static_library(name + '-fuzz', sources, dependencies: lutlib_internal, build_by_default: false)
  endif
endforeach
