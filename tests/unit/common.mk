check_PROGRAMS += %D%/test_decode
check_PROGRAMS += %D%/test_gmsh
