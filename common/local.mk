libcommon_la_SOURCES += %D%/bernstein.c %D%/bernstein.h %D%/cell.c %D%/cell.h %D%/clones.h \
  %D%/decode.c %D%/decode.h %D%/gmsh.h
