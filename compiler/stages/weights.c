#include "stages/weights.h"

#include "tableau/tableau.h"

IrkSystem system_shape_single(int space, bool solves_for_values) {
  static const double one = 1, zero = 0;
  IrkSystem shape = {.space = space, .num_stages = 1, .solves_for_values = solves_for_values};
  shape.B = shape.C = shape.L = shape.P = shape.Q = &one;
  shape.N = solves_for_values ? &one : &zero;
  return shape;
}

IrkSystem system_shape_coupled(Arena *arena, int space, const IrkTableau *tableau,
                               IrkSplitting splitting, bool solves_for_values) {
  const int s = tableau->num_stages;
  const double *inverse = tableau_inverse(arena, tableau);
  const double *zero = ARENA_NEW(arena, double, (size_t)s *s);
  double *identity = ARENA_NEW(arena, double, (size_t)s *s);
  for (int i = 0; i < s; i++) identity[i * s + i] = 1;

  IrkSystem shape = {.space = space, .num_stages = s, .solves_for_values = solves_for_values};
  shape.Q = splitting == IRK_SPLIT_AI ? tableau->A : identity;
  shape.P = splitting == IRK_SPLIT_AI ? identity : inverse;
  if (solves_for_values) {
    shape.B = identity;
    shape.C = inverse ? inverse : zero;
    shape.L = shape.Q;
    shape.N = shape.P;
  } else {
    shape.B = shape.Q;
    shape.C = shape.P;
    shape.L = identity;
    shape.N = zero;
  }
  return shape;
}
