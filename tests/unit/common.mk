check_PROGRAMS += %D%/test_decode
