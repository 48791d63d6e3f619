irkincludedir = $(includedir)/irk
irkinclude_HEADERS = %D%/irk/descriptor.h %D%/irk/kernel.h
include_HEADERS = %D%/irk.h
