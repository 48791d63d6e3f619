/* The rules of H. Xiao and Z. Gimbutas (2010) on the unit simplex, as tabulated by Basix. */
#ifndef IRKC_ELEMENT_XIAO_GIMBUTAS_H
#define IRKC_ELEMENT_XIAO_GIMBUTAS_H

#include "element/quadrature.h"

/** The smallest rule of at least that degree; one without points if there is none. */
Rule xiao_gimbutas_rule(Arena *arena, IrkCellType cell, int degree);

#endif
