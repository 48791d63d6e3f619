#include "emit/precision.h"

const Precision double_precision = {
    "IrkLanes", "IRK_LANES", "IRK_LANE", "", "", c_double, emit_doubles,
};

const Precision single_precision = {
    "IrkFloatLanes", "IRK_FLOAT_LANES", "IRK_FLOAT_LANE", "_f", "(float)", c_float, emit_floats,
};
