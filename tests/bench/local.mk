# make bench                     every row of the table; the peer needs DOLFINx and meshio
# make bench ROWS='heat kernels'   some of them; ROWS=--help lists the names
.PHONY: bench
bench: all
	$(PYTHON) $(srcdir)/%D%/bench.py --irkc ./irkc$(EXEEXT) --output bench $(ROWS)
