check_PROGRAMS += %D%/test_arguments
%C%_test_arguments_LDADD = $(IO_TEST_LIBS)
