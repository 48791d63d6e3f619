libcompiler_a_SOURCES += %D%/value.h \
  %D%/advice.c \
  %D%/builtin.c %D%/builtin.h \
  %D%/call.c %D%/call.h \
  %D%/containers.c %D%/containers.h \
  %D%/convert.c %D%/convert.h \
  %D%/defines.c %D%/defines.h \
  %D%/evaluate.c %D%/evaluate.h \
  %D%/execute.c \
  %D%/forms.c %D%/forms.h \
  %D%/frozen.c %D%/frozen.h \
  %D%/functions.c %D%/functions.h \
  %D%/interpreter.c %D%/interpreter.h \
  %D%/markers.c %D%/markers.h \
  %D%/model.c %D%/model.h \
  %D%/modules.c %D%/modules.h \
  %D%/naming.c %D%/naming.h \
  %D%/operators.c %D%/operators.h \
  %D%/queries.c %D%/queries.h \
  %D%/record.c %D%/record.h \
  %D%/review.c %D%/review.h \
  %D%/settings.c %D%/settings.h \
  %D%/spaces.c %D%/spaces.h \
  %D%/subscript.c \
  %D%/names/collections.c \
  %D%/names/conditions.c \
  %D%/names/constants.c \
  %D%/names/derivatives.c \
  %D%/names/fields.c \
  %D%/names/function_spaces.c \
  %D%/names/measurements.c \
  %D%/names/measures.c \
  %D%/names/meshes.c \
  %D%/names/methods.c \
  %D%/names/python.c \
  %D%/names/reports.c \
  %D%/names/scalars.c \
  %D%/names/stepper.c \
  %D%/names/tensors.c
