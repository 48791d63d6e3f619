libcompiler_a_SOURCES += \
  %D%/bell.c %D%/brezzi_douglas_marini.c %D%/discontinuous.c %D%/draft.c %D%/draft.h \
  %D%/element.c %D%/element.h %D%/families.h %D%/jacobi.c %D%/jacobi.h %D%/lagrange.c \
  %D%/mardal_tai_winther.c %D%/moments.c %D%/moments.h %D%/nedelec.c %D%/quadrature.c \
  %D%/quadrature.h %D%/raviart_thomas.c %D%/serendipity.c %D%/span.c %D%/span.h %D%/tabulate.c \
  %D%/triangle_shape.c %D%/triangle_shape.h %D%/xiao_gimbutas.c %D%/xiao_gimbutas.h \
  %D%/xiao_gimbutas.inc
