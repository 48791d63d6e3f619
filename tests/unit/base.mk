check_PROGRAMS += %D%/test_source
