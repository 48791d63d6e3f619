include tests/unit/local.mk
include tests/bench/local.mk
include tests/fuzz/local.mk
include tests/models/local.mk

check-units: all
	$(AM_V_at)$(MAKE) $(AM_MAKEFLAGS) check-TESTS

if TESTING
if RUNTIME
check-local: check-TESTS
	$(AM_V_at)$(MAKE) $(AM_MAKEFLAGS) check-models
endif
endif

clean-local:
	rm -rf tests/cache tests/models/results.xml $(patsubst $(srcdir)/%.irk,%.[ch],$(UNIT_MODELS))

UNIT_MODELS = $(wildcard $(srcdir)/tests/unit/models/*.irk)

.PHONY: check-units
