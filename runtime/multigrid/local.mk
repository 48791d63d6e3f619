libruntime_la_SOURCES += \
  %D%/algebraic.c %D%/assembly.c %D%/catalogue.c %D%/catalogue.h %D%/coarsest.c %D%/cycle.c \
  %D%/geometric.c %D%/grid.c %D%/grid.h %D%/multigrid.c %D%/multigrid.h %D%/pattern.c \
  %D%/products.c %D%/shifts.c %D%/shifts.h %D%/smoother.c %D%/sparse.c %D%/sparse.h \
  %D%/spectrum.c
