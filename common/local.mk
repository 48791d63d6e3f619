libcommon_la_SOURCES += %D%/bernstein.c %D%/bernstein.h %D%/cell.c %D%/cell.h %D%/clones.h \
  %D%/decode.c %D%/decode.h %D%/gmsh.h
libcommon_la_SOURCES += %D%/gmsh.c %D%/gmsh/connect.c %D%/gmsh/file.h %D%/gmsh/nodes.c \
  %D%/gmsh/scan.c %D%/gmsh/scan.h %D%/gmsh/sections.c %D%/gmsh/types.c
