libcompiler_a_SOURCES += \
  %D%/arena.c %D%/arena.h \
  %D%/dense.c %D%/dense.h \
  %D%/source.c %D%/source.h \
  %D%/suggest.c %D%/suggest.h \
  %D%/table.c %D%/table.h \
  %D%/text.c %D%/text.h
