include_HEADERS = %D%/irk.h
irkincludedir = $(includedir)/irk
irkinclude_HEADERS = %D%/irk/descriptor.h %D%/irk/kernel.h %D%/irk/lane_chunks.h \
  %D%/irk/lane_dofs.h %D%/irk/lane_math.h %D%/irk/lane_rows.h %D%/irk/lanes.h
