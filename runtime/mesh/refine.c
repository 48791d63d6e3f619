/* Uniform refinement. A child's vertices are nodes of its parent, numbered as a curved cell's are:
 * the vertices, and then the middles of the edges, faces and volume.
 *
 * Simplices follow Freudenthal's rule, which lists the middle of edge (i, j) before that of (k, l)
 * if i <= k and j <= l. So children agree on their faces if their parents do, shapes do not
 * degenerate, and a box's tetrahedra become those of the box of twice the size. */
#include "mesh/draft.h"

typedef struct {
  int nodes[IRK_MAX_CELL_VERTICES];
  int facets[IRK_MAX_CELL_FACETS]; /* the parent's facet that holds each of its own, or -1 */
  double weights[IRK_MAX_CELL_NODES][IRK_MAX_CELL_NODES]; /* [its node][parent's node] */
} Child;

/* Node n of a parent is entity `entities[n]` of dimension `dims[n]`, and becomes the vertex with
 * that entity's number plus offsets[dims[n]]. */
typedef struct {
  int count, dims[IRK_MAX_CELL_NODES], entities[IRK_MAX_CELL_NODES], offsets[4];
} Nodes;

static int box_child_node(const IrkCell *reference, int child, int vertex) {
  for (int node = 0;; node++) {
    double X[3];
    bool same = true;
    irk_cell_node_point(reference, node, X);
    for (int i = 0; i < reference->dim; i++)
      same = same && 2 * X[i] == (child >> i & 1) + (vertex >> i & 1);
    if (same) return node;
  }
}

static int child_node(const IrkCell *reference, bool crossed, int child, int vertex) {
  static const int triangles[4][3] = {{0, 5, 4}, {5, 4, 3}, {5, 1, 3}, {4, 3, 2}};
  static const int bisected[4][3] = {{0, 5, 4}, {5, 2, 4}, {5, 2, 3}, {5, 1, 3}};
  static const int tetrahedra[8][4] = {{0, 9, 8, 7}, {9, 8, 7, 5}, {9, 8, 6, 5}, {9, 1, 6, 5},
                                       {8, 6, 2, 4}, {8, 6, 5, 4}, {8, 7, 5, 4}, {7, 5, 4, 3}};
  if (reference->box) return box_child_node(reference, child, vertex);
  if (reference->dim == 3) return tetrahedra[child][vertex];
  return crossed ? bisected[child][vertex] : triangles[child][vertex];
}

static void place_child(const IrkCell *reference, const Child *child, IrkPlacement *placement) {
  *placement = (IrkPlacement){.jacobian = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  irk_cell_node_point(reference, child->nodes[0], placement->origin);
  for (int j = 0; j < reference->dim; j++) {
    double end[3];
    irk_cell_node_point(reference, child->nodes[reference->simplex ? j + 1 : 1 << j], end);
    for (int i = 0; i < reference->dim; i++)
      placement->jacobian[i][j] = end[i] - placement->origin[i];
  }
}

static int parent_facet(const IrkCell *reference, const Child *child, int facet) {
  const int facet_dim = reference->dim - 1;
  for (int outer = 0; outer < reference->num_facets; outer++) {
    bool inside = true;
    for (int k = 0; k < reference->entity_num_vertices[facet_dim]; k++) {
      const int node = child->nodes[reference->entity_vertices[facet_dim][facet][k]];
      int dim, entity;
      irk_cell_node_entity(reference, node, &dim, &entity);
      inside = inside && irk_cell_facet_contains(reference, outer, dim, entity);
    }
    if (inside) return outer;
  }
  return -1;
}

static void describe_child(IrkMesh *draft, bool crossed, int k, Child *child) {
  const IrkCell *reference = irk_cell(draft->cell);
  for (int v = 0; v < reference->num_vertices; v++)
    child->nodes[v] = child_node(reference, crossed, k, v);
  for (int f = 0; f < reference->num_facets; f++)
    child->facets[f] = parent_facet(reference, child, f);
  place_child(reference, child, &draft->placements[k]);
  for (int n = 0; n < draft->nodes_per_cell; n++) {
    double X[3], in_parent[3];
    IrkShape shape;
    irk_cell_node_point(reference, n, X);
    irk_placement_apply(&draft->placements[k], draft->dim, X, in_parent);
    irk_geometry_shape(draft->cell, draft->geometry, in_parent, &shape);
    memcpy(child->weights[n], shape.values, sizeof(double) * shape.num_nodes);
  }
}

static PetscErrorCode number_nodes(IrkMesh *draft, Nodes *nodes) {
  const IrkCell *reference = irk_cell(draft->cell);
  PetscFunctionBeginUser;
  nodes->count = irk_cell_num_nodes(reference, IRK_GEOMETRY_CURVED);
  for (int n = 0; n < nodes->count; n++)
    irk_cell_node_entity(reference, n, &nodes->dims[n], &nodes->entities[n]);
  for (int dim = 0; dim <= nodes->dims[nodes->count - 1]; dim++) {
    const IrkIncidence *entities;
    PetscCall(irk_mesh_entities(draft->coarser, dim, &entities));
    nodes->offsets[dim] = draft->entities[0].count;
    draft->entities[0].count += entities->count;
  }
  PetscFunctionReturn(0);
}

static void interpolate_nodes(const IrkMesh *draft, const Child *child, const double *parent,
                              double *x) {
  const int dim = draft->dim, count = draft->nodes_per_cell;
  for (int n = 0; n < count; n++)
    for (int i = 0; i < dim; i++) {
      double sum = 0;
      for (int m = 0; m < count; m++) sum += child->weights[n][m] * parent[m * dim + i];
      x[n * dim + i] = sum;
    }
}

static void split_cell(IrkMesh *draft, const Child *children, const Nodes *nodes, int parent) {
  const IrkMesh *coarse = draft->coarser;
  const IrkCell *reference = irk_cell(draft->cell);
  const int *outer_labels = irk_mesh_cell_facet_labels(coarse, parent);
  int vertices[IRK_MAX_CELL_NODES];
  for (int n = 0; n < nodes->count; n++) {
    const IrkIncidence *entities = &coarse->entities[nodes->dims[n]];
    vertices[n] = nodes->offsets[nodes->dims[n]] +
                  entities->of_cell[parent * entities->per_cell + nodes->entities[n]];
  }
  for (int k = 0; k < draft->num_placements; k++) {
    const Child *child = &children[k];
    const int cell = parent * draft->num_placements + k;
    int *labels = irk_mesh_cell_facet_labels(draft, cell);
    draft->parents[cell] = parent;
    draft->placement_of[cell] = k;
    draft->global[cell] = coarse->global[parent] * draft->num_placements + k;
    draft->cell_labels[cell] = coarse->cell_labels[parent];
    for (int v = 0; v < reference->num_vertices; v++)
      irk_mesh_cell_vertices(draft, cell)[v] = vertices[child->nodes[v]];
    for (int f = 0; f < reference->num_facets; f++) {
      if (child->facets[f] < 0) continue;
      labels[f] = outer_labels[child->facets[f]];
      draft->exterior[cell] |= (coarse->exterior[parent] >> child->facets[f] & 1) << f;
    }
    interpolate_nodes(draft, child, irk_mesh_cell_nodes(coarse, parent),
                      irk_mesh_cell_nodes(draft, cell));
  }
}

PetscErrorCode irk_draft_refine(IrkMesh *draft, bool crossed) {
  const IrkMesh *coarse = draft->coarser;
  Child children[IRK_MAX_CHILDREN];
  Nodes nodes;
  PetscFunctionBeginUser;
  draft->num_placements = 1 << draft->dim;
  draft->num_global = coarse->num_global * draft->num_placements;
  draft->labels = coarse->labels;
  draft->depth = coarse->depth + 1;
  PetscCall(irk_draft_allocate(draft, coarse->num_cells * draft->num_placements));
  PetscCall(PetscMalloc1(draft->num_cells, &draft->parents));
  PetscCall(PetscMalloc1(draft->num_cells, &draft->placement_of));
  PetscCall(PetscMalloc1(draft->num_placements, &draft->placements));
  for (int k = 0; k < draft->num_placements; k++) describe_child(draft, crossed, k, &children[k]);
  PetscCall(number_nodes(draft, &nodes));
  for (int parent = 0; parent < coarse->num_cells; parent++)
    split_cell(draft, children, &nodes, parent);
  PetscFunctionReturn(0);
}
