libruntime_la_SOURCES += \
  %D%/crossing.c %D%/crossing.h %D%/evaluate.c %D%/evaluate.h %D%/frame.c %D%/frame.h %D%/halo.c \
  %D%/halo.h %D%/inject.c %D%/interpolate.c %D%/interpolate.h %D%/numbering.c %D%/numbering.h \
  %D%/prolong.c %D%/space.c %D%/space.h %D%/trace.c %D%/transfer.h
