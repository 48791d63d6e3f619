/* The reference cells: the unit simplex and [0, 1]^d, with the entity numbering of UFC and Basix.
 * An entity is a vertex, an edge, a face or the cell itself; each lists its vertices in rising
 * order, and its reference vertex k is the k-th of them. */
#ifndef IRK_COMMON_CELL_H
#define IRK_COMMON_CELL_H

#include <irk/descriptor.h>

enum {
  IRK_NUM_CELL_TYPES = 5,
  IRK_MAX_CELL_VERTICES = 8,
  IRK_MAX_CELL_FACETS = 6,
  IRK_MAX_CELL_ENTITIES = 12, /* of one dimension */
  IRK_MAX_CELL_NODES = 27
};

typedef struct {
  IrkCellType type;
  const char *name; /* "triangle" */
  int dim;
  bool simplex, box;      /* an interval is both */
  IrkCellType facet_type; /* an interval names itself, though its facets are points */
  int num_vertices, num_facets;
  int num_entities[4];        /* by dimension; zero above the cell's */
  int entity_num_vertices[4]; /* likewise */
  int entity_vertices[4][IRK_MAX_CELL_ENTITIES][IRK_MAX_CELL_VERTICES]; /* [dim][entity][k] */
  double vertices[IRK_MAX_CELL_VERTICES][3];
  /* Outward. The length is the facet's measure over that of its own reference cell, so that
   * n ds = |det J| J^-T normal dS. */
  double normals[IRK_MAX_CELL_FACETS][3];
  double volume;
} IrkCell;

const IrkCell *irk_cell(IrkCellType type);

/** The reference cell of the entities of a dimension from 1 up. */
const IrkCell *irk_cell_of_entities(const IrkCell *cell, int dim);

/** The entity's vertices as a set: bit v stands for the cell's vertex v. */
unsigned irk_cell_entity_mask(const IrkCell *cell, int dim, int entity);

/** Whether the entity lies in the closure of the facet. */
bool irk_cell_facet_contains(const IrkCell *cell, int facet, int dim, int entity);

/** The entity's edge vector along its own reference axis; `tangent` has cell->dim entries. */
void irk_cell_entity_tangent(const IrkCell *cell, int dim, int entity, int axis, double *tangent);

/** The point of the cell that has the `dim` coordinates `local` in the entity. */
void irk_cell_entity_point(const IrkCell *cell, int dim, int entity, const double *local,
                           double *point);

/** The rows that a cell has in IrkData.coordinates: its vertices; then, if curved, the midpoints of
 *  its edges and, on a box, those of its faces and its interior. */
int irk_cell_num_nodes(const IrkCell *cell, IrkGeometry geometry);

/** The entity whose midpoint is that node. */
void irk_cell_node_entity(const IrkCell *cell, int node, int *dim, int *entity);

/** The cell->dim reference coordinates of that node. */
void irk_cell_node_point(const IrkCell *cell, int node, double *point);

#endif
