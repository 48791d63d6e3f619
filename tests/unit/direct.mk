check_PROGRAMS += %D%/test_multifrontal
%C%_test_multifrontal_LDADD = $(RUNTIME_TEST_LIBS)
