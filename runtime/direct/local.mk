libruntime_la_SOURCES += \
  %D%/eigenbasis.c \
  %D%/eigenbasis.h
