/* In the eigenbasis each mode solves (M / lambda + dt K) x = r. A vector is [dof][column], with one
 * column for a real mode and two for a complex one. */
#ifndef IRK_MULTIGRID_SHIFTS_H
#define IRK_MULTIGRID_SHIFTS_H

#include "base/eigenbasis.h"

/** The weights of M and K. Column i takes shifts[i] M + stiffness K; the two columns of a complex
 *  mode hold its shift's real and imaginary part. */
typedef struct {
  int num_columns, num_pairs; /* the pairs come first */
  float shifts[IRK_MAX_STAGES];
  float stiffness;
} IrkShifts;

/** The weights of M among all columns, [column][column], times a factor. */
void irk_shifts_expand(const IrkShifts *shifts, float factor, float *mass);

/** The modulus of the shift of a column's mode. */
float irk_shifts_modulus(const IrkShifts *shifts, int column);

/** The shifts 1 / lambda of an eigenbasis; their stiffness is left at zero. */
IrkShifts irk_shifts_of_modes(const IrkEigenbasis *basis);

#endif
