check_PROGRAMS += %D%/test_eigenbasis %D%/test_multifrontal
%C%_test_eigenbasis_LDADD = $(RUNTIME_TEST_LIBS)
%C%_test_multifrontal_LDADD = $(RUNTIME_TEST_LIBS)
