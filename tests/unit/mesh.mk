check_PROGRAMS += %D%/test_mesh
%C%_test_mesh_LDADD = $(RUNTIME_TEST_LIBS)
PARALLEL_TESTS += %D%/test_mesh
