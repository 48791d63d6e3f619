/* Finds the lattice nodes that neighbouring cells share, so that continuous fields are written on
 * a connected grid. */
#ifndef IRK_IO_WELD_H
#define IRK_IO_WELD_H

#include "io/lattice.h"
#include "mesh/mesh.h"

/** keys[owned cell][node]: a hash of the vertices around the node, each with its weight there. Any
 *  cell that has the node, on any rank, gives it the same key. Collective. */
PetscErrorCode irk_weld_keys(IrkMesh *mesh, int degree, const IrkLatticeNode *nodes,
                             uint64_t *keys);

/** Numbers the distinct points among `count` nodes, in the order of their first appearance. Nodes
 *  are one point if their keys and their positions[node][3] agree; the second test keeps the two
 *  sides of a periodic mesh apart. Not collective. */
PetscErrorCode irk_weld(int64_t count, const uint64_t *keys, const double *positions,
                        int64_t *point_of, int64_t *num_points);

#endif
