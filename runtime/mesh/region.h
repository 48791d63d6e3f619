/* The cells or facets of an integral's domain, grouped as kernels take them. */
#ifndef IRK_MESH_REGION_H
#define IRK_MESH_REGION_H

#include "mesh/mesh.h"

/** Which of a domain's local entities are wanted. */
typedef enum {
  IRK_REACH_OWNED, /* each on one rank only: owned cells, and facets whose "+" cell is owned */
  IRK_REACH_ROWS,  /* all that add to the rows of owned dofs: those that touch a near cell */
  IRK_REACH_LOCAL  /* all; an interior facet needs both its cells to be local */
} IrkReach;

/** No group is empty. Cells form at most one group, whose `cells` are NULL if they are 0, 1, ... */
typedef struct {
  int num_groups;
  const IrkEntities *groups;
} IrkRegion;

/** The mesh keeps the region, so asking again is cheap. A marker that the mesh lacks is an error
 *  that all ranks raise alike; there is no communication. */
PetscErrorCode irk_mesh_region(IrkMesh *mesh, const IrkDomain *domain, IrkReach reach,
                               const IrkRegion **region);

/** Sets bit f of facets[cell], for all local cells, if facet f carries one of the markers, inside
 *  the mesh or on its boundary; with no markers, if it lies on the boundary. */
PetscErrorCode irk_mesh_mark_facets(const IrkMesh *mesh, const IrkMarkers *markers,
                                    unsigned char *facets);

/** The cell on side 0 ("+") or 1 ("-") of a group's n-th entity. */
static inline int irk_entities_cell(const IrkEntities *entities, int side, int n) {
  return entities->cells[side] ? entities->cells[side][n] : n;
}

#endif
