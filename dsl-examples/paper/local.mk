# `make paper` runs the studies into paper/, and goes on where an earlier call stopped.
# FULL=1 takes the paper's whole range; STUDIES='heat cylinder' picks some; JOBS=n runs n at a time.

paper: all
	$(AM_V_at)$(PYTHON) -c 'import matplotlib, meshio' 2>/dev/null || \
	  { echo 'make paper needs the packages python3-matplotlib and python3-meshio' >&2; exit 1; }
	$(AM_V_at)$(PYTHON) -B $(srcdir)/%D%/reproduce.py --irkc ./irkc --folder paper \
	  $(if $(filter-out 0,$(FULL)),--full) $(if $(JOBS),--jobs $(JOBS)) $(STUDIES)

.PHONY: paper
