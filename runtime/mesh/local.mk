libruntime_la_SOURCES += \
  %D%/box.c %D%/cell_list.c %D%/draft.c %D%/draft.h %D%/file.c %D%/fingerprint.c %D%/geometry.c \
  %D%/geometry.h %D%/labels.c %D%/labels.h %D%/locate.c %D%/locate.h %D%/memory.c %D%/memory.h \
  %D%/mesh.c %D%/mesh.h %D%/order.c %D%/orient.c %D%/partition.c %D%/plex.c %D%/refine.c \
  %D%/region.c %D%/region.h %D%/rounding.h %D%/row.h %D%/snap.c %D%/topology.c %D%/topology.h
