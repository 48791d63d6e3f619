/* Building a mesh level by level, and what a finished one offers. */
#include "mesh/draft.h"
#include "mesh/labels.h"
#include "mesh/row.h"

#include <math.h>

enum { MAX_REFINEMENTS = 60 };

/* How often the model's mesh is refined to give the level that it works on. */
static PetscErrorCode count_refinements(MPI_Comm comm, const IrkMeshSpec *spec,
                                        const double *values, int *refinements) {
  PetscFunctionBeginUser;
  *refinements = 0;
  if (spec->refinements_slot < 0) PetscFunctionReturn(0);
  const double finest = values[spec->refinements_slot];
  PetscCheck(finest >= 0 && fabs(finest - round(finest)) < 1e-6, comm, PETSC_ERR_USER_INPUT,
             "%s: the number of refinements must be a whole number of at least 0, not %g",
             spec->where, finest);
  const double level = spec->level < 0 ? round(finest) + 1 + spec->level : spec->level;
  PetscCheck(level >= 0 && level <= round(finest), comm, PETSC_ERR_USER_INPUT,
             "%s: a hierarchy of %g refinements has no level %d", spec->where, finest, spec->level);
  PetscCheck(level <= MAX_REFINEMENTS, comm, PETSC_ERR_USER_INPUT,
             "%s: the mesh is too large: it would be refined %g times", spec->where, level);
  *refinements = (int)level;
  PetscFunctionReturn(0);
}

static PetscErrorCode import(IrkMesh *draft, const char *path, DM dm) {
  IrkGmsh list = {0};
  PetscFunctionBeginUser;
  PetscErrorCode error =
      dm ? irk_cell_list_from_plex(dm, &list) : irk_cell_list_from_file(draft->comm, path, &list);
  if (!error) error = irk_draft_cell_list(draft, &list, dm ? "DMPlex" : path);
  irk_gmsh_destroy(&list);
  PetscCall(error);
  PetscFunctionReturn(0);
}

/* *mesh is always the finest level so far, which owns the others. */
static PetscErrorCode build(MPI_Comm comm, const IrkMeshSpec *spec, const double *values,
                            const char *path, DM dm, IrkMesh **mesh) {
  const bool box = !path && !dm;
  const bool crossed = box && spec->cell == IRK_TRIANGLE && spec->diagonal == IRK_DIAGONAL_CROSSED;
  int refinements, halvings = 0;
  PetscFunctionBeginUser;
  PetscCall(count_refinements(comm, spec, values, &refinements));
  PetscCall(irk_draft_create(comm, spec->cell, spec->geometry, mesh));
  if (box) {
    PetscCall(irk_draft_box(*mesh, spec, values, refinements, &halvings));
  } else {
    PetscCall(import(*mesh, path, dm));
    PetscCall(irk_draft_check_size(*mesh, (*mesh)->num_cells, refinements, spec->where));
  }
  PetscCall(irk_draft_distribute(*mesh, halvings + refinements));
  for (int level = 1 - halvings; level <= refinements; level++) {
    IrkMesh *fine;
    PetscCall(irk_draft_create(comm, spec->cell, spec->geometry, &fine));
    fine->coarser = *mesh;
    fine->refinements = PetscMax(level, 0);
    *mesh = fine;
    PetscCall(irk_draft_refine(fine, crossed));
    PetscCall(irk_draft_distribute(fine, refinements - level));
    if (level > 0 && spec->num_snaps > 0) PetscCall(irk_mesh_snap(fine, spec, values));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_mesh_create(MPI_Comm comm, const IrkMeshSpec *spec, const double *values,
                               const char *path, DM dm, IrkMesh **mesh) {
  PetscFunctionBeginUser;
  *mesh = NULL;
  const PetscErrorCode error = build(comm, spec, values, path ? path : spec->path, dm, mesh);
  if (error) PetscCall(irk_mesh_destroy(mesh));
  PetscCall(error);
  PetscFunctionReturn(0);
}

static PetscErrorCode destroy_level(IrkMesh *mesh) {
  PetscFunctionBeginUser;
  if (!mesh->coarser) PetscCall(irk_labels_destroy(&mesh->labels));
  PetscCall(irk_region_cache_destroy(&mesh->regions));
  PetscCall(PetscSFDestroy(&mesh->ghosts));
  void *arrays[] = {mesh->global,       mesh->coordinates, mesh->parents,     mesh->placement_of,
                    mesh->placements,   mesh->exterior,    mesh->cell_labels, mesh->facet_labels,
                    mesh->vertex_sizes, mesh->locations};
  for (size_t a = 0; a < sizeof arrays / sizeof *arrays; a++) PetscCall(PetscFree(arrays[a]));
  for (int dim = 0; dim <= mesh->dim; dim++) PetscCall(PetscFree(mesh->entities[dim].of_cell));
  PetscCall(PetscFree(mesh));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_mesh_destroy(IrkMesh **mesh) {
  PetscFunctionBeginUser;
  while (*mesh) {
    IrkMesh *coarser = (*mesh)->coarser;
    PetscCall(destroy_level(*mesh));
    *mesh = coarser;
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_mesh_update_ghosts(const IrkMesh *mesh, size_t bytes, void *data) {
  MPI_Datatype row;
  PetscFunctionBeginUser;
  if (!mesh->ghosts) PetscFunctionReturn(0);
  char *ghosts = data ? (char *)data + mesh->num_owned * bytes : NULL;
  PetscCall(irk_row_type_create(bytes, &row));
  PetscCall(PetscSFBcastBegin(mesh->ghosts, row, data, ghosts, MPI_REPLACE));
  PetscCall(PetscSFBcastEnd(mesh->ghosts, row, data, ghosts, MPI_REPLACE));
  PetscCallMPI(MPI_Type_free(&row));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_mesh_vertex_sizes(IrkMesh *mesh, const double **sizes) {
  const IrkIncidence *vertices = &mesh->entities[0];
  const int total = mesh->num_cells * vertices->per_cell;
  double *largest;
  PetscFunctionBeginUser;
  *sizes = mesh->vertex_sizes;
  if (*sizes) PetscFunctionReturn(0);
  PetscCall(PetscCalloc1(vertices->count, &largest));
  PetscCall(PetscMalloc1(total + 1, &mesh->vertex_sizes)); /* not NULL on a rank without cells */
  for (int cell = 0; cell < mesh->num_cells; cell++) {
    const double diameter = irk_mesh_cell_diameter(mesh, cell);
    const int *corners = irk_mesh_cell_vertices(mesh, cell);
    for (int v = 0; v < vertices->per_cell; v++)
      largest[corners[v]] = fmax(largest[corners[v]], diameter);
  }
  for (int n = 0; n < total; n++) mesh->vertex_sizes[n] = largest[vertices->of_cell[n]];
  PetscCall(PetscFree(largest));
  PetscCall(irk_mesh_update_ghosts(mesh, sizeof(double) * vertices->per_cell, mesh->vertex_sizes));
  *sizes = mesh->vertex_sizes;
  PetscFunctionReturn(0);
}
