# Built as an outside program would be: with the public headers and the shared libraries alone.
executable('change-phase', 'change_phase.c', c_args: strict_warnings, dependencies: epdlut_dep)
executable('check-dumps', 'check_dumps.c', c_args: strict_warnings, dependencies: epdlut_dep)
executable('burn-module', 'burn_module.c', c_args: strict_warnings, dependencies: epdlut_programmers_dep)

install_data('burn_module.c', 'change_phase.c', 'check_dumps.c', install_dir: get_option('datadir') / 'doc/epdlut/examples')
