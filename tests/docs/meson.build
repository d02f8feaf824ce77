suites += {'docs': files('examples_test.c', 'pages_test.c')}
