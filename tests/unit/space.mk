check_PROGRAMS += %D%/test_space
%C%_test_space_LDADD = libcompiler.a $(RUNTIME_TEST_LIBS)
PARALLEL_TESTS += %D%/test_space
