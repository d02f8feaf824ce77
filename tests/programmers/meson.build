# One line for each suite: suites += {'NAME': files('NAME_test.c')}
suites += {'module': files('module_script.c', 'module_solomon_test.c', 'module_test.c', 'module_ultrachip_test.c')}
suites += {'session': files('session_test.c')}
suites += {'readback': files('readback_test.c')}
suites += {'burn': files('burn_bench.c', 'burn_guards_test.c', 'burn_modules_test.c', 'burn_trace_test.c')}
suites += {'burn-faults': files('burn_bench.c', 'burn_faults_test.c', 'mishaps.c')}
suites += {'wiring': files('wiring_test.c')}
