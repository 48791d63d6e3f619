libcompiler_a_SOURCES += \
  %D%/collocation.c %D%/diagonal.c %D%/draft.c %D%/draft.h %D%/imex.c %D%/order.c %D%/tableau.c \
  %D%/tableau.h %D%/weak_stage_order.c
