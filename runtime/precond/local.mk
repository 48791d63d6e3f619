libruntime_la_SOURCES += \
  %D%/cycle.c %D%/factor.c %D%/fields.c %D%/patches.c %D%/patches.h %D%/precond.c %D%/precond.h \
  %D%/private.h %D%/rana.c %D%/relaxation.c %D%/schwarz.c %D%/schwarz.h %D%/shell.c \
  %D%/spelling.c %D%/triangular.c %D%/triangular.h
