# Tests of whole models, by pytest. SLOW=1 adds the long ones; PYTEST_FLAGS='-k name' picks some.

PYTEST_WORKERS = $$($(PYTHON) -c 'import xdist; print("-n auto --maxprocesses 8")' 2>/dev/null)

check-models: all
	$(AM_V_at)IRKC_BUILD='$(abs_top_builddir)' PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m pytest \
	  $(srcdir)/%D% $(PYTEST_WORKERS) $(if $(filter-out 0,$(SLOW)),--slow) \
	  --junitxml=%D%/results.xml $(PYTEST_FLAGS)

.PHONY: check-models
