libcompiler_a_SOURCES += \
  %D%/condition.c %D%/condition.h %D%/coupling.c %D%/coupling.h %D%/degree.c %D%/degree.h \
  %D%/separate.c %D%/separate.h %D%/split.c %D%/split.h %D%/stages.c %D%/stages.h %D%/system.c \
  %D%/system.h %D%/terms.c %D%/terms.h %D%/time.c %D%/time.h %D%/weights.c %D%/weights.h
