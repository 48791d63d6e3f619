#include "emit/precision.h"

const Precision double_precision = {.real = "double",
                                    .lanes = "IrkLanes",
                                    .width = "IRK_LANES",
                                    .suffix = "",
                                    .cast = "",
                                    .literal = c_double,
                                    .table = emit_doubles};

const Precision single_precision = {.real = "float",
                                    .lanes = "IrkFloatLanes",
                                    .width = "IRK_FLOAT_LANES",
                                    .suffix = "_f",
                                    .cast = "(float)",
                                    .literal = c_float,
                                    .table = emit_floats};
