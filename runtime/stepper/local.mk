libruntime_la_SOURCES += \
  %D%/access.c %D%/advance.c %D%/boundary.c %D%/boundary.h %D%/controller.c %D%/controller.h \
  %D%/coupled.c %D%/dirk.c %D%/embedded.c %D%/embedded.h %D%/equations.c %D%/equations.h \
  %D%/estimator.c %D%/estimator.h %D%/imex.c %D%/instance.c %D%/instance.h %D%/lagrange.c \
  %D%/lagrange.h %D%/look_back.c %D%/method.c %D%/method.h %D%/names.c %D%/names.h %D%/norm.c \
  %D%/norm.h %D%/predictor.c %D%/predictor.h %D%/private.h %D%/report.c %D%/scalars.c \
  %D%/scalars.h %D%/scheme.c %D%/scheme.h %D%/state.c %D%/stepper.c %D%/stepper.h
