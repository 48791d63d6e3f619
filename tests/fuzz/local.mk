# `make fuzz` runs each of libFuzzer's targets for FUZZ_SECONDS. It needs a tree configured with
#
#   CC=clang CFLAGS='-O1 -g -fsanitize=address,undefined,fuzzer-no-link'

FUZZ_SECONDS = 5
FUZZ_TARGETS = %D%/model %D%/gmsh %D%/checkpoint
LINK_FUZZER = -fsanitize=fuzzer

EXTRA_PROGRAMS += %D%/model %D%/gmsh %D%/checkpoint
CLEANFILES += $(FUZZ_TARGETS)

%C%_model_SOURCES = %D%/model.c %D%/target.h
%C%_model_LDADD = libcompiler.a libcommon.la -lm
%C%_model_LDFLAGS = $(LINK_FUZZER)

%C%_gmsh_SOURCES = %D%/gmsh.c %D%/target.h
%C%_gmsh_LDADD = libcommon.la -lm
%C%_gmsh_LDFLAGS = $(LINK_FUZZER)

# The reader's files need no PETSc, so they are compiled in.
%C%_checkpoint_SOURCES = %D%/checkpoint.c %D%/target.h \
  runtime/io/archive.c runtime/io/history.c runtime/io/records.c runtime/io/text.c
%C%_checkpoint_CPPFLAGS = $(COMMON_CPPFLAGS) -I$(srcdir)/runtime
%C%_checkpoint_LDADD = libcommon.la -lm
%C%_checkpoint_LDFLAGS = $(LINK_FUZZER)

fuzz: $(FUZZ_TARGETS)
	$(AM_V_at)for target in $(FUZZ_TARGETS); do \
	  $(srcdir)/%D%/run $$target $(FUZZ_SECONDS) || exit; \
	done

.PHONY: fuzz
