subdir('fuzz')

if has_editor
  executable('editor-bench', 'bench/editor_bench.c',
    c_args: strict_warnings,
    link_whole: editor_static,
    dependencies: editor_dependencies,
  )
endif

umockdev = dependency('umockdev-1.0', version: '>= 0.17', required: false, include_type: 'system')
if umockdev.found()
  subdir('emulator')
  # The sanitizers would triple the time of each transfer. The suites `emulator` and `bridge-models` run this code under them.
  emulate = executable('emulate', emulator_sources,
    c_args: strict_warnings + ['-fno-sanitize=all'],
    link_args: '-fno-sanitize=all',
    include_directories: programmers_includes,
    dependencies: [umockdev, dependency('gobject-2.0', include_type: 'system'), glib, json_c],
  )
endif

criterion = dependency('criterion', required: get_option('tests'), include_type: 'system')
if not criterion.found()
  subdir_done()
endif

test_support = static_library('test-support', 'support/support.c',
  c_args: [
    '-DTEST_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
    '-DTEST_BUILD_ROOT="@0@"'.format(meson.project_build_root()),
  ],
  dependencies: [criterion, lutlib_internal],
  build_by_default: false,
)
test_dependencies = declare_dependency(
  link_with: test_support,
  include_directories: include_directories('.'),
  dependencies: [criterion, programmers_internal],
)

criterion_arguments = ['--verbose', '--color=never']

# Each folder adds its suites: a name, and the sources of that test program.
suites = {}
subdir('lutlib')
subdir('programmers')
subdir('cli')
subdir('docs')
subdir('install')
if umockdev.found()
  suites += {'emulator': bench_sources + files('emulator/harness_test.c', 'emulator/wires_test.c')}
  suites += {'flashrom': files('usb/flashrom_test.c')}
endif
if have_usb and umockdev.found()
  subdir('usb')
endif

# `./dev test` leaves these to `./dev test --full`.
runs = {}
foreach name : ['cli-export-round-trip', 'flashrom', 'round-trip', 'usb-device', 'usb-faults', 'usb-ftdi']
  runs += {name: 'full'}
endforeach
# These run in the build that users get: they repeat one path thousands of times.
foreach name : ['burn-faults', 'usb-burn', 'usb-whole-way']
  runs += {name: 'optimised'}
endforeach

foreach name, sources : suites
  test(name, executable(name + '-test', sources, dependencies: test_dependencies, build_by_default: false),
    args: criterion_arguments,
    suite: runs.get(name, 'quick'),
    timeout: 1800,
  )
endforeach

if has_editor
  subdir('editor')
endif
