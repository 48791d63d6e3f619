/* A sparsity pattern, and the place in it of every entry of every element matrix. */
#ifndef IRK_OPERATOR_PATTERN_H
#define IRK_OPERATOR_PATTERN_H

#include "mesh/region.h"
#include "operator/matrix.h"

/** Which pairs of an entity's dofs one integral couples, in any of M, K and G. The pairs are
 *  numbered column by column. */
typedef struct {
  int size, num_pairs;
  int *pair_at;       /* [row][column]: the pair, or -1 */
  int *column_starts; /* [column + 1]: its pairs */
  int *pair_rows;     /* [pair] */
} IrkStencil;

/** One group of an integral's region. */
typedef struct {
  const IrkSystemIntegral *integral;
  const IrkEntities *entities;
  const IrkStencil *stencil;
  int *offsets; /* [entity][pair]: the pattern's entry, or num_entries if it has none */
} IrkScatter;

typedef struct {
  IrkPattern pattern;
  int num_stencils, num_scatters;
  IrkStencil *stencils; /* by integral */
  IrkScatter *scatters;
} IrkAssembly;

static inline IrkReach irk_rows_reach(IrkRowSet rows) {
  return rows == IRK_OWNED_ROWS ? IRK_REACH_ROWS : IRK_REACH_LOCAL;
}

/** Fills a zeroed IrkAssembly. */
PetscErrorCode irk_assembly_build(const IrkLayout *layout, IrkRowSet rows, IrkAssembly *assembly);

/** Sets entries[num_entries + 1] to a matrix at one state or, with ADD_VALUES, adds it to them. */
void irk_assembly_fill(const IrkLayout *layout, const IrkAssembly *assembly, IrkMatrixKind kind,
                       const IrkState *state, InsertMode mode, double *entries);

PetscErrorCode irk_assembly_free(IrkAssembly *assembly);

#endif
