bin_PROGRAMS += irkc
irkc_SOURCES = %D%/main.c \
  %D%/cache.c %D%/cache.h \
  %D%/command.c %D%/command.h \
  %D%/files.c %D%/files.h \
  %D%/makefile.c %D%/makefile.h \
  %D%/output.c %D%/output.h \
  %D%/relay.c %D%/relay.h \
  %D%/run.c %D%/run.h \
  %D%/toolchain.c %D%/toolchain.h
dist_man_MANS = %D%/irkc.1
irkc_CPPFLAGS = $(COMPILER_CPPFLAGS)
irkc_LDADD = libcompiler.a libcommon.la -lm

# Where irkc looks for the runtime. The file keeps its age unless one of the places changes.
%D%/irkc-toolchain.$(OBJEXT): %D%/places.h
CLEANFILES += %D%/places.h
%D%/places.h: Makefile
	$(AM_V_at)$(MKDIR_P) %D% && printf '#define PLACE_%s "%s"\n' \
	  BIN "$(bindir)" INCLUDE "$(includedir)" LIB "$(libdir)" \
	  SOURCE "$(abs_top_srcdir)" BUILD "$(abs_top_builddir)" \
	  MPIEXEC "$(MPIEXEC)" PETSC_CFLAGS "$(PETSC_CFLAGS) $(MPI_CFLAGS)" >$@.tmp
	$(AM_V_at)if cmp -s $@.tmp $@; then rm $@.tmp; else mv $@.tmp $@; fi
