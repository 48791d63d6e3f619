libruntime_la_SOURCES += \
  %D%/buffer.c %D%/buffer.h %D%/factors.c %D%/factors.h %D%/front.c %D%/front.h %D%/gather.c \
  %D%/gather.h %D%/graph.c %D%/graph.h %D%/lu.c %D%/lu.h %D%/multifrontal.c %D%/multifrontal.h \
  %D%/ordering.c %D%/ordering.h %D%/pencil_lu.c %D%/pencil_lu.h %D%/plan.c %D%/plan.h %D%/strip.h \
  %D%/tree.c %D%/tree.h
