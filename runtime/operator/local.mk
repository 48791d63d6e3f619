libruntime_la_SOURCES += \
  %D%/action.c %D%/aij.c %D%/coarser.c %D%/coupling.c %D%/coupling.h %D%/fill.c %D%/form.c \
  %D%/form.h %D%/layout.c %D%/layout.h %D%/level.c %D%/level.h %D%/linearise.c %D%/matrix.c \
  %D%/matrix.h %D%/matvec.c %D%/matvec.h %D%/operator.c %D%/operator.h %D%/pattern.c \
  %D%/pattern.h %D%/pieces.c %D%/pieces.h %D%/private.h %D%/sources.c %D%/state.c
