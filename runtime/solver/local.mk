libruntime_la_SOURCES += \
  %D%/anderson.c %D%/anderson.h %D%/assembled.c %D%/cycle.c %D%/factors.c %D%/filter.c \
  %D%/gauge.c %D%/gauge.h %D%/inverse.c %D%/inverse.h %D%/mass.c %D%/method.c %D%/method.h \
  %D%/newton.c %D%/options.c %D%/options.h %D%/private.h %D%/probe.c %D%/probe.h %D%/simplified.c \
  %D%/solver.c %D%/solver.h
