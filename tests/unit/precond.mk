check_PROGRAMS += %D%/test_small_inverse
%C%_test_small_inverse_LDADD = $(RUNTIME_TEST_LIBS)
