#include "emit/precision.h"

const Precision double_precision = {
    "double", "IrkLanes", "IRK_LANES", "", "", c_double, emit_doubles,
};

const Precision single_precision = {
    "float", "IrkFloatLanes", "IRK_FLOAT_LANES", "_f", "(float)", c_float, emit_floats,
};
