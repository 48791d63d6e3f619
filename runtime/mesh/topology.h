/* Finding edges and faces from their vertices; private to mesh/. */
#ifndef IRK_MESH_TOPOLOGY_H
#define IRK_MESH_TOPOLOGY_H

#include "mesh/mesh.h"

/** Numbers sets of up to four vertices as they come. A set is known by its three highest members,
 *  and is chained to the highest, so a search reads only a few neighbours. */
typedef struct {
  int count;
  int *heads; /* [vertex]: one more than its latest set */
  struct IrkLink {
    int next, second, third;
  } * links; /* [set] */
} IrkEntityTable;

PetscErrorCode irk_entity_table_create(int num_vertices, size_t capacity, IrkEntityTable *table);
PetscErrorCode irk_entity_table_destroy(IrkEntityTable *table);

/** The number of the set vertices[which[0]], ... If it is new, it is added, or else -1 returned. */
int irk_entity_table_find(IrkEntityTable *table, const int *vertices, int count, const int *which,
                          bool add);

/** A new array sides[facet][2] of cell * num_facets + the facet's number in that cell, for the one
 *  or two local cells at each facet; -1 stands for none. Sets *crowded to a cell at a facet that
 *  has more than two, or to -1. */
PetscErrorCode irk_mesh_facet_sides(IrkMesh *mesh, int (**sides)[2], int *crowded);

#endif
