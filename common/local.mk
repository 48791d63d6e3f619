libcommon_la_SOURCES += %D%/clones.h \
  %D%/bernstein.c %D%/bernstein.h \
  %D%/cell.c %D%/cell.h \
  %D%/decode.c %D%/decode.h \
  %D%/gmsh.c %D%/gmsh.h %D%/gmsh/connect.c %D%/gmsh/file.h %D%/gmsh/nodes.c \
  %D%/gmsh/scan.c %D%/gmsh/scan.h %D%/gmsh/sections.c %D%/gmsh/types.c \
  %D%/marker.c %D%/marker.h
