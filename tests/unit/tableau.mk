check_PROGRAMS += %D%/test_tableau
