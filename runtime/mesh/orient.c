/* Renumbering each cell's vertices, by a symmetry of the cell, so that neighbours agree on the
 * direction of the edges and faces between them. Refinement preserves that. */
#include "mesh/draft.h"
#include "mesh/topology.h"

#include <math.h>

/* The entity that has, under the old numbers, the vertices of this one under the new. */
static int former_entity(const IrkCell *reference, const int *order, int dim, int entity) {
  unsigned mask = 0;
  for (int k = 0; k < reference->entity_num_vertices[dim]; k++)
    mask |= 1U << order[reference->entity_vertices[dim][entity][k]];
  int former = 0;
  while (irk_cell_entity_mask(reference, dim, former) != mask) former++;
  return former;
}

/* New vertex k is old vertex order[k]. */
static void turn_cell(IrkMesh *draft, int cell, const int *order) {
  const IrkCell *reference = irk_cell(draft->cell);
  const size_t width = draft->dim;
  double *nodes = irk_mesh_cell_nodes(draft, cell), old_nodes[IRK_MAX_CELL_NODES * 3];
  int *vertices = irk_mesh_cell_vertices(draft, cell), old_vertices[IRK_MAX_CELL_VERTICES];
  int *labels = irk_mesh_cell_facet_labels(draft, cell), old_labels[IRK_MAX_CELL_FACETS];
  const unsigned old_exterior = draft->exterior[cell];
  memcpy(old_nodes, nodes, sizeof *nodes * draft->nodes_per_cell * width);
  memcpy(old_vertices, vertices, sizeof *vertices * reference->num_vertices);
  memcpy(old_labels, labels, sizeof *labels * reference->num_facets);

  for (int v = 0; v < reference->num_vertices; v++) vertices[v] = old_vertices[order[v]];
  for (int node = 0; node < draft->nodes_per_cell; node++) {
    int dim, entity;
    irk_cell_node_entity(reference, node, &dim, &entity);
    const int former = node - entity + former_entity(reference, order, dim, entity);
    memcpy(nodes + node * width, old_nodes + former * width, sizeof *nodes * width);
  }
  draft->exterior[cell] = 0;
  for (int f = 0; f < reference->num_facets; f++) {
    const int former = former_entity(reference, order, draft->dim - 1, f);
    labels[f] = old_labels[former];
    draft->exterior[cell] |= (old_exterior >> former & 1) << f;
  }
}

static void sort_simplices(IrkMesh *draft) {
  for (int cell = 0; cell < draft->num_cells; cell++) {
    const int *vertices = irk_mesh_cell_vertices(draft, cell);
    int order[IRK_MAX_CELL_VERTICES] = {0};
    for (int v = 0; v <= draft->dim; v++) {
      int place = 0;
      for (int w = 0; w <= draft->dim; w++) place += vertices[w] < vertices[v];
      order[place] = v;
    }
    turn_cell(draft, cell, order);
  }
}

/* A quadrilateral's edges 0 and 3 run along its first axis, and 1 and 2 along its second. */
static int axis_of_edge(int edge) { return edge == 1 || edge == 2; }

/* What is to become of a quadrilateral, by axis. */
typedef struct {
  bool settled[2], reflected[2];
} Turn;

/* A side is 4 * cell + edge, as in irk_mesh_facet_sides. */
static int opposite(int side) { return 4 * (side / 4) + 3 - side % 4; }

/* The vertex at which a side starts, or would start if its axis were reflected. */
static int side_start(const IrkMesh *draft, int side, bool reflected) {
  const int vertex = irk_cell(IRK_QUADRILATERAL)->entity_vertices[1][side % 4][reflected];
  return irk_mesh_cell_vertices(draft, side / 4)[vertex];
}

/* Opposite edges of a quadrilateral point the same way, so one edge directs the whole ribbon of
 * cells that it crosses. In the plane no ribbon is twisted. */
static void follow_ribbon(const IrkMesh *draft, int (*sides)[2], int side, Turn *turns) {
  for (bool reflected = false;;) {
    const int *pair = sides[draft->entities[1].of_cell[side]];
    const int next = pair[0] == side ? pair[1] : pair[0];
    if (next < 0) return;
    Turn *turn = &turns[next / 4];
    const int axis = axis_of_edge(next % 4);
    if (turn->settled[axis]) return;
    reflected = side_start(draft, side, reflected) != side_start(draft, next, false);
    turn->settled[axis] = true;
    turn->reflected[axis] = reflected;
    side = opposite(next);
  }
}

static PetscErrorCode orient_quadrilaterals(IrkMesh *draft) {
  int(*sides)[2], crowded;
  Turn *turns;
  PetscFunctionBeginUser;
  PetscCall(irk_mesh_facet_sides(draft, &sides, &crowded));
  PetscCall(PetscCalloc1(draft->num_cells, &turns));
  for (int cell = 0; cell < draft->num_cells; cell++)
    for (int axis = 0; axis < 2; axis++) {
      if (turns[cell].settled[axis]) continue;
      turns[cell].settled[axis] = true;
      follow_ribbon(draft, sides, 4 * cell + axis, turns);
      follow_ribbon(draft, sides, opposite(4 * cell + axis), turns);
    }
  for (int cell = 0; cell < draft->num_cells; cell++) {
    /* Bit i of a vertex's number is its coordinate along axis i. */
    const int flips = turns[cell].reflected[0] | turns[cell].reflected[1] << 1;
    const int order[IRK_MAX_CELL_VERTICES] = {flips, 1 ^ flips, 2 ^ flips, 3 ^ flips};
    turn_cell(draft, cell, order);
  }
  PetscCall(PetscFree(turns));
  PetscCall(PetscFree(sides));
  PetscCall(PetscFree(draft->entities[1].of_cell));
  PetscFunctionReturn(0);
}

/* Lays the cell's axes along those of space; fails unless it is such a brick. */
static bool align_cell(IrkMesh *draft, int cell) {
  const int dim = draft->dim;
  const double *nodes = irk_mesh_cell_nodes(draft, cell);
  const double tolerance = 1e-10 * irk_mesh_cell_diameter(draft, cell);
  double centre[3];
  int order[IRK_MAX_CELL_VERTICES] = {0};
  irk_mesh_cell_centre(draft, cell, centre);
  for (int v = 0; v < 1 << dim; v++) {
    int corner = 0;
    for (int i = 0; i < dim; i++) {
      const double offset = nodes[v * dim + i] - centre[i];
      if (fabs(fabs(offset) - fabs(nodes[i] - centre[i])) > tolerance) return false;
      corner |= (offset > 0) << i;
    }
    order[corner] = v;
  }
  turn_cell(draft, cell, order);
  return true;
}

PetscErrorCode irk_draft_orient(IrkMesh *draft, const char *name) {
  PetscFunctionBeginUser;
  if (draft->geometry == IRK_GEOMETRY_ALIGNED) {
    for (int cell = 0; cell < draft->num_cells; cell++)
      PetscCheck(align_cell(draft, cell), draft->comm, PETSC_ERR_USER_INPUT,
                 "%s: the model was compiled for a box, whose cells have edges parallel to the "
                 "axes, and this mesh has others; name it in the model, as in Mesh(\"file.msh\")",
                 name);
  } else if (irk_cell(draft->cell)->simplex) {
    sort_simplices(draft);
  } else if (draft->cell == IRK_QUADRILATERAL) {
    PetscCall(orient_quadrilaterals(draft));
  }
  PetscFunctionReturn(0);
}
