libcompiler_a_SOURCES += \
  %D%/geometry.c %D%/geometry.h %D%/kernel.c %D%/kernel.h %D%/measure.c %D%/measure.h \
  %D%/operand.c %D%/operand.h %D%/place.c %D%/place.h %D%/preintegrate.c %D%/preintegrate.h \
  %D%/pullback.c %D%/pullback.h %D%/schedule.c %D%/schedule.h %D%/tidy.c %D%/tidy.h
