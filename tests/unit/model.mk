check_PROGRAMS += %D%/test_model %D%/test_model_errors
