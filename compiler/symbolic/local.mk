libcompiler_a_SOURCES += \
  %D%/expr.c %D%/expr.h \
  %D%/rewrite.c %D%/rewrite.h \
  %D%/derivative.c %D%/derivative.h \
  %D%/tensor.c %D%/tensor.h \
  %D%/algebra.c %D%/algebra.h \
  %D%/calculus.c %D%/calculus.h \
  %D%/indexed.c %D%/indexed.h
