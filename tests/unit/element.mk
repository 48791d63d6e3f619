check_PROGRAMS += %D%/test_cell %D%/test_element %D%/test_element_map %D%/test_quadrature
