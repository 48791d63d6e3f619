libruntime_la_SOURCES += \
  %D%/arguments.c %D%/arguments.h %D%/failure.c %D%/failure.h %D%/help.c %D%/interrupt.c \
  %D%/interrupt.h %D%/main.c %D%/paths.c %D%/phases.c %D%/progress.c %D%/progress.h %D%/report.c \
  %D%/restart.c %D%/run.c %D%/run.h %D%/schedule.c %D%/summary.c %D%/views.c
