check_PROGRAMS += %D%/test_block_inverse %D%/test_eigenbasis
%C%_test_block_inverse_LDADD = $(RUNTIME_TEST_LIBS)
%C%_test_eigenbasis_LDADD = $(RUNTIME_TEST_LIBS)
