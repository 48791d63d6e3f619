check_PROGRAMS += %D%/test_lane_math
