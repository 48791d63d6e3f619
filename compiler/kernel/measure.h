/* The normals, lengths, areas and volumes of a cell, in symbols. */
#ifndef IRKC_KERNEL_MEASURE_H
#define IRKC_KERNEL_MEASURE_H

#include "kernel/geometry.h"

/** Physical over reference measure, on the cell or on its facet. */
const Expr *measure_scale(const Geometry *geometry, bool on_facet);

/** The value of a symbol for the coordinate, the normal or one of the cell's measures. */
const Expr *measure_quantity(const Geometry *geometry, const Symbol *symbol);

#endif
