libcompiler_a_SOURCES += \
  %D%/builder.c %D%/builder.h %D%/collocation.c %D%/diagonal.c %D%/imex.c %D%/order.c \
  %D%/tableau.c %D%/tableau.h %D%/weak_stage_order.c
