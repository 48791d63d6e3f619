/* Moving the nodes that refinement puts on marked facets. The parents' edges and faces are marked
 * first, so that a cell that only touches such a facet follows too. */
#include "mesh/draft.h"
#include "mesh/region.h"

#include <math.h>

/* The edge or face of the parent whose interior holds a child's node; dim is 0 if there is none. */
typedef struct {
  int dim, entity;
} Seat;

static Seat seat_of(const IrkMesh *mesh, int placement, int node) {
  const IrkCell *reference = irk_cell(mesh->cell);
  double X[3], in_parent[3];
  IrkShape shape;
  unsigned support = 0;
  irk_cell_node_point(reference, node, X);
  irk_placement_apply(&mesh->placements[placement], mesh->dim, X, in_parent);
  irk_geometry_shape(mesh->cell, IRK_GEOMETRY_STRAIGHT, in_parent, &shape);
  for (int v = 0; v < reference->num_vertices; v++) support |= (unsigned)(shape.values[v] > 0) << v;
  for (int dim = 1; dim < mesh->dim; dim++)
    for (int entity = 0; entity < reference->num_entities[dim]; entity++)
      if (irk_cell_entity_mask(reference, dim, entity) == support) return (Seat){dim, entity};
  return (Seat){0, 0};
}

static PetscErrorCode mark_entities(IrkMesh *coarse, const unsigned char *facets, int dim,
                                    bool **marked) {
  const IrkCell *reference = irk_cell(coarse->cell);
  const IrkIncidence *entities;
  PetscFunctionBeginUser;
  PetscCall(irk_mesh_entities(coarse, dim, &entities));
  PetscCall(PetscCalloc1(entities->count, marked));
  for (int cell = 0; cell < coarse->num_cells; cell++)
    for (int f = 0; facets[cell] >> f; f++)
      for (int e = 0; e < entities->per_cell && facets[cell] >> f & 1; e++)
        if (irk_cell_facet_contains(reference, f, dim, e))
          (*marked)[entities->of_cell[cell * entities->per_cell + e]] = true;
  PetscFunctionReturn(0);
}

static void move_nodes(IrkMesh *mesh, const IrkSnap *snap, const double *values,
                       bool *const *marked) {
  Seat seats[IRK_MAX_CHILDREN][IRK_MAX_CELL_NODES] = {0};
  for (int k = 0; k < mesh->num_placements; k++)
    for (int n = 0; n < mesh->nodes_per_cell; n++) seats[k][n] = seat_of(mesh, k, n);
  for (int cell = 0; cell < mesh->num_owned; cell++) {
    double *x = irk_mesh_cell_nodes(mesh, cell);
    for (int n = 0; n < mesh->nodes_per_cell; n++, x += mesh->dim) {
      const Seat seat = seats[mesh->placement_of[cell]][n];
      if (!marked[seat.dim]) continue;
      const IrkIncidence *entities = &mesh->coarser->entities[seat.dim];
      const int entity = entities->of_cell[mesh->parents[cell] * entities->per_cell + seat.entity];
      if (!marked[seat.dim][entity]) continue;
      double moved[3];
      snap->move(values, x, moved);
      memcpy(x, moved, sizeof *x * mesh->dim);
    }
  }
}

static PetscErrorCode apply_snap(IrkMesh *mesh, const IrkSnap *snap, const double *values,
                                 unsigned char *facets) {
  bool *marked[3] = {NULL};
  PetscFunctionBeginUser;
  PetscCall(irk_mesh_mark_facets(mesh->coarser, &snap->markers, facets));
  for (int dim = 1; dim < mesh->dim; dim++)
    PetscCall(mark_entities(mesh->coarser, facets, dim, &marked[dim]));
  move_nodes(mesh, snap, values, marked);
  for (int dim = 1; dim < mesh->dim; dim++) PetscCall(PetscFree(marked[dim]));
  PetscFunctionReturn(0);
}

/* Whether some owned cell has turned over: its orientation is its parent's times its place's. */
static bool has_turned_over(const IrkMesh *mesh) {
  double centroid[3];
  IrkChart places[IRK_MAX_CHILDREN] = {0}, child, parent;
  IrkShape shape;
  irk_geometry_centroid(mesh->cell, centroid);
  irk_geometry_shape(mesh->cell, mesh->geometry, centroid, &shape);
  for (int k = 0; k < mesh->num_placements; k++)
    places[k] = irk_placement_chart(&mesh->placements[k]);
  for (int cell = 0; cell < mesh->num_owned; cell++) {
    irk_geometry_chart(&shape, irk_mesh_cell_nodes(mesh, cell), &child);
    irk_geometry_chart(&shape, irk_mesh_cell_nodes(mesh->coarser, mesh->parents[cell]), &parent);
    const double place = places[mesh->placement_of[cell]].determinant;
    if (!(child.determinant / parent.determinant * place > 0)) return true;
  }
  return false;
}

PetscErrorCode irk_mesh_snap(IrkMesh *mesh, const IrkMeshSpec *spec, const double *values) {
  unsigned char *facets;
  PetscErrorCode error = 0;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(mesh->coarser->num_cells, &facets));
  for (int s = 0; s < spec->num_snaps && !error; s++)
    error = apply_snap(mesh, &spec->snaps[s], values, facets);
  PetscCall(PetscFree(facets));
  PetscCall(error);
  PetscCall(irk_mesh_update_ghosts(mesh, sizeof(double) * mesh->nodes_per_cell * mesh->dim,
                                   mesh->coordinates));
  int spoilt = has_turned_over(mesh) || irk_draft_find_degenerate(mesh, mesh->num_owned) >= 0;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &spoilt, 1, MPI_INT, MPI_LOR, mesh->comm));
  PetscCheck(!spoilt, mesh->comm, PETSC_ERR_USER_INPUT,
             "%s: in refinement %d, snap moves a vertex so far that a cell is flat, turned over or "
             "not finite; check the expression, or start from a finer mesh",
             spec->where, mesh->refinements);
  PetscFunctionReturn(0);
}
