check_PROGRAMS += %D%/test_tableau
EXTRA_DIST += %D%/data/tableaux.json
