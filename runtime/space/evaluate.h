/* The values of a field at reference points of each cell, or at one physical point.
 * Components are numbered as in IrkField: there are copies * value_size of them. */
#ifndef IRK_SPACE_EVALUATE_H
#define IRK_SPACE_EVALUATE_H

#include "space/space.h"

/** A field's basis and the cells' map, tabulated at fixed reference points. */
typedef struct IrkSampler IrkSampler;

/** `points` is [point][axis]; the space is borrowed. Not collective. */
PetscErrorCode irk_sampler_create(IrkSpace *space, int field, int num_points, const double *points,
                                  IrkSampler **sampler);
PetscErrorCode irk_sampler_destroy(IrkSampler **sampler);

/** values[point][component] of the function with the local array `local`, on one local cell. */
void irk_sampler_values(IrkSampler *sampler, const double *local, int cell, double *values);

/** x[point][axis]: where the points lie in one local cell. */
void irk_sampler_positions(const IrkSampler *sampler, int cell, double *x);

/** One component of a field at x, on every rank. The cell is remembered for the next call. A point
 *  outside the mesh is an error, reported at `where`. Collective. */
PetscErrorCode irk_space_evaluate_at(IrkSpace *space, const double *local, int field, int component,
                                     const double *x, const char *where, double *value);

#endif
