libcompiler_a_SOURCES += %D%/embed.c %D%/embed.h %D%/inputs.c %D%/layout.c %D%/offer.h \
  %D%/step.c %D%/table.c %D%/template.c %D%/template.h

EMBED_TEMPLATES = $(srcdir)/%D%/entry_points.c.in $(srcdir)/%D%/header.h.in $(srcdir)/%D%/ufc.c.in
EMBED_PASTED = $(srcdir)/runtime/include/irk/kernel.h $(srcdir)/runtime/include/irk/descriptor.h \
  $(srcdir)/runtime/include/irk/lanes.h $(srcdir)/runtime/include/irk/lane_rows.h \
  $(srcdir)/runtime/include/irk/lane_chunks.h $(srcdir)/runtime/include/irk/lane_dofs.h \
  $(srcdir)/runtime/include/irk/lane_math.h
EXTRA_DIST += %D%/entry_points.c.in %D%/header.h.in %D%/ufc.c.in

# Each line of those files becomes a C string.
BUILT_SOURCES += %D%/templates.inc
CLEANFILES += %D%/templates.inc
%D%/libcompiler_a-template.$(OBJEXT): %D%/templates.inc
%D%/templates.inc: $(EMBED_TEMPLATES) $(EMBED_PASTED)
	$(AM_V_GEN)$(MKDIR_P) %D% && lines() { \
	  echo "const char *const lines_of_$$1[] = {" && shift && \
	  sed -e '/include <irk\//d' -e 's/[\\"?]/\\&/g' -e 's/.*/"&",/' "$$@" && echo 'NULL};'; } && \
	{ lines entry_points $(srcdir)/%D%/entry_points.c.in && \
	  lines header $(srcdir)/%D%/header.h.in && \
	  lines ufc $(srcdir)/%D%/ufc.c.in && \
	  lines runtime $(EMBED_PASTED); } >$@.tmp && mv $@.tmp $@
