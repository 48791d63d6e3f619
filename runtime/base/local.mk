libruntime_la_SOURCES += \
  %D%/block_inverse.c %D%/block_inverse.h %D%/compat.h %D%/denormals.h %D%/eigenbasis.c \
  %D%/eigenbasis.h %D%/gauss_jordan.c %D%/gauss_jordan.h %D%/quad.h %D%/random.h %D%/square.c \
  %D%/square.h %D%/zeros.c %D%/zeros.h
