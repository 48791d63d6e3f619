libcompiler_a_SOURCES += \
  %D%/actions.c %D%/actions.h %D%/basis.c %D%/basis.h %D%/data.c %D%/data.h %D%/dofs.c %D%/dofs.h \
  %D%/emit.c %D%/emit.h %D%/emitter.c %D%/emitter.h %D%/factorised.c %D%/factorised.h \
  %D%/formula.c %D%/formula.h %D%/frame.c %D%/frame.h %D%/literal.c %D%/literal.h %D%/loops.c \
  %D%/loops.h %D%/mesh.c %D%/mesh.h %D%/moves.c %D%/moves.h %D%/names.c %D%/names.h %D%/pairs.c \
  %D%/pairs.h %D%/passes.c %D%/passes.h %D%/precision.c %D%/precision.h %D%/scalar.c %D%/scalar.h \
  %D%/scopes.c %D%/scopes.h %D%/spaces.c %D%/spaces.h %D%/stepper.c %D%/stepper.h %D%/systems.c \
  %D%/systems.h %D%/writer.c %D%/writer.h
