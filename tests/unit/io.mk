# These parts of the runtime need no PETSc, and the linker takes no others from the archive.
IO_TEST_LIBS = tests/unit/main.$(OBJEXT) libruntime.la libcommon.la $(CHECK_LIBS) -lm

check_PROGRAMS += %D%/test_archive %D%/test_axis %D%/test_lattice
%C%_test_archive_LDADD = $(IO_TEST_LIBS)
%C%_test_axis_LDADD = $(IO_TEST_LIBS)
%C%_test_lattice_LDADD = $(IO_TEST_LIBS)
