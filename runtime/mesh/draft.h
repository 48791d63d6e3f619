/* How a mesh is made; private to mesh/.
 *
 * Every rank builds the whole coarsest level, from a box or a list of cells, and puts its cells in
 * an order that keeps neighbours close. From then on a rank keeps only its part, refines that, and
 * trims the result again. Child k of cell g has the global number 2^d g + k, so no step needs to
 * communicate, and no number depends on the ranks.
 *
 * A draft is an IrkMesh that has its cells' arrays, but no ownership yet. */
#ifndef IRK_MESH_DRAFT_H
#define IRK_MESH_DRAFT_H

#include "common/gmsh.h"
#include "mesh/geometry.h"

/* ---- draft.c ---- */

/** A mesh without cells. */
PetscErrorCode irk_draft_create(MPI_Comm comm, IrkCellType cell, IrkGeometry geometry,
                                IrkMesh **draft);

/** Allocates the cells' arrays, with labels and exterior facets cleared. */
PetscErrorCode irk_draft_allocate(IrkMesh *draft, int num_cells);

/** Keeps the listed cells, in that order, and numbers their vertices as the cells reach them. */
PetscErrorCode irk_draft_select(IrkMesh *draft, int count, const int *cells);

/** Refuses a mesh that indices or memory cannot hold: `whole` cells on every rank, refined
 *  `levels` times. Collective. */
PetscErrorCode irk_draft_check_size(const IrkMesh *draft, double whole, double levels,
                                    const char *where);

/** The first of `count` cells that is flat, folded or not finite, or -1. */
int irk_draft_find_degenerate(const IrkMesh *draft, int count);

static inline int *irk_mesh_cell_facet_labels(const IrkMesh *mesh, int cell) {
  return mesh->facet_labels + (size_t)cell * irk_cell(mesh->cell)->num_facets;
}

/* ---- box.c, cell_list.c, file.c, plex.c: the whole coarsest level ---- */

/** The spec's box, halved as often as it can be; `halvings` refinements restore it. */
PetscErrorCode irk_draft_box(IrkMesh *draft, const IrkMeshSpec *spec, const double *values,
                             int refinements, int *halvings);

/** `list` is the same on all ranks, and messages call it `name`. */
PetscErrorCode irk_draft_cell_list(IrkMesh *draft, const IrkGmsh *list, const char *name);

/** Reads the file on one rank and gives it to all. Free the list with irk_gmsh_destroy. */
PetscErrorCode irk_cell_list_from_file(MPI_Comm comm, const char *path, IrkGmsh *list);

/** Gathers a DMPlex on all ranks, with its "Cell Sets" and "Face Sets" as groups. Likewise. */
PetscErrorCode irk_cell_list_from_plex(DM dm, IrkGmsh *list);

/* ---- order.c, orient.c ---- */

/** Orders a whole draft's cells by recursive bisection, and gives them their global numbers. */
PetscErrorCode irk_draft_order(IrkMesh *draft);

/** Turns a whole draft's cells so that they lie as kernel.h says. */
PetscErrorCode irk_draft_orient(IrkMesh *draft, const char *name);

/* ---- partition.c, refine.c, snap.c ---- */

/** Turns a draft into this rank's part of a level that `levels_above` refinements will follow. */
PetscErrorCode irk_draft_distribute(IrkMesh *draft, int levels_above);

/** Fills a draft with the children of all local cells of draft->coarser. A `crossed` triangle is
 *  bisected twice, which makes the crossed box of twice the size. */
PetscErrorCode irk_draft_refine(IrkMesh *draft, bool crossed);

/** Moves the new nodes of a refined and distributed mesh. Collective. */
PetscErrorCode irk_mesh_snap(IrkMesh *mesh, const IrkMeshSpec *spec, const double *values);

/* ---- region.c ---- */

PetscErrorCode irk_region_cache_destroy(IrkRegionCache **cache);

#endif
