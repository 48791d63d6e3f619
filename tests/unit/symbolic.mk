check_PROGRAMS += %D%/test_calculus
