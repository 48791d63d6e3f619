check_PROGRAMS += %D%/test_control %D%/test_library
%C%_test_control_LDADD = $(RUNTIME_TEST_LIBS)

%C%_test_library_SOURCES = %D%/test_library.c
nodist_%C%_test_library_SOURCES = %D%/models/tank.c
%C%_test_library_LDADD = $(RUNTIME_TEST_LIBS)
PARALLEL_TESTS += %D%/test_library
