libcompiler_a_SOURCES += %D%/tree.h %D%/strings.c \
  %D%/build.c %D%/build.h \
  %D%/tokens.c %D%/tokens.h

# This library is never built. It gives the generated sources their rules under their own names,
# which Automake would prefix in a target that has its own flags.
EXTRA_LIBRARIES = %D%/libgrammar.a
%C%_libgrammar_a_SOURCES = %D%/lexer.l %D%/parser.y
libcompiler_a_LIBADD = %D%/lexer.$(OBJEXT) %D%/parser.$(OBJEXT)
BUILT_SOURCES += %D%/parser.h
%D%/lexer.$(OBJEXT) %D%/libcompiler_a-tokens.$(OBJEXT): %D%/parser.h
