suites += {'format-1': files('format_1_test.c')}
suites += {'dev-packages': files('packages_test.c')}

# The public interface alone, across the two shared libraries.
test('public-api',
  executable('public-api-test', 'public_api_test.c',
    c_args: '-DTEST_SAMPLES="@0@"'.format(meson.project_source_root() / 'tests/fixtures/full'),
    dependencies: [criterion, epdlut_programmers_dep],
    build_by_default: false,
  ),
  args: criterion_arguments,
  timeout: 900,
)

# A sanitizer adds nothing to these, and its libraries cannot be linked into an ordinary program.
if get_option('b_sanitize') == 'none'
  test('install',
    executable('install-test', 'install_test.c', 'configure_test.c',
      c_args: [
        '-DTEST_PREFIX="@0@"'.format(get_option('prefix')),
        '-DTEST_LIBDIR="@0@"'.format(get_option('prefix') / get_option('libdir')),
        '-DTEST_HAS_EDITOR=@0@'.format(has_editor.to_int()),
        '-DTEST_HAS_USB=@0@'.format(have_usb.to_int()),
      ],
      dependencies: test_dependencies,
      build_by_default: false,
    ),
    args: criterion_arguments,
    depends: [epdlut, lutlib_public, programmers_public] + (has_editor ? [editor] : []),
    suite: 'optimised',
    timeout: 1800,
  )
endif
