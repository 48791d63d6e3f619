check_PROGRAMS += %D%/test_syntax
