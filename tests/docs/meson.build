suites += {'docs': files('examples_test.c', 'layers_test.c', 'pages_test.c')}
