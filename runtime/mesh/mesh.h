/* A distributed mesh of one cell type, as flat arrays.
 *
 * A rank holds its owned cells, then their vertex neighbours, then at least the neighbours of
 * those; each of the three runs is in rising global order. Global numbers and the order of a
 * cell's vertices do not depend on the number of ranks. A vertex, edge or face belongs to the rank
 * that owns the lowest-numbered cell around it. Each rank owns one range of the global numbers,
 * and the ranges rise with the rank. */
#ifndef IRK_MESH_MESH_H
#define IRK_MESH_MESH_H

#include "base/compat.h"

#include <irk/descriptor.h>
#include <stdint.h>

typedef struct IrkMesh IrkMesh;
typedef struct IrkLabels IrkLabels;
typedef struct IrkRegionCache IrkRegionCache;
typedef struct IrkLocationCache IrkLocationCache;

enum { IRK_MAX_CHILDREN = 8 };

/** Where a child lies in its parent: X_parent = origin + jacobian X_child. */
typedef struct {
  double origin[3], jacobian[3][3];
} IrkPlacement;

/** The vertices, edges, faces or volumes of the local cells, under local numbers. */
typedef struct {
  int count, per_cell;
  int *of_cell; /* [cell][per_cell] */
} IrkIncidence;

/** Read-only outside mesh/. */
struct IrkMesh {
  MPI_Comm comm;
  IrkCellType cell;
  IrkGeometry geometry;
  int dim, nodes_per_cell;

  int num_owned;              /* cells that this rank owns, */
  int num_near;               /* with the first ghost layer, */
  int num_cells;              /* and with all ghosts */
  PetscInt num_global, first; /* owned cell i has the global number first + i */
  PetscInt *global;           /* [cell] */
  double *coordinates;        /* as in IrkData */

  int refinements; /* how many of the coarser levels are those of the model's MeshHierarchy */
  int depth;       /* how many coarser levels there are: more, if a box can be halved further */

  /* Set unless the depth is zero. Every local cell's parent is local, and so are the children of
   * every owned cell of the coarser mesh. */
  int *parents;      /* [cell]: a cell of the coarser mesh */
  int *placement_of; /* [cell]: an index into placements */
  int num_placements;
  IrkPlacement *placements;

  /* Private; the functions below reach these. */
  IrkIncidence entities[4];
  unsigned char *exterior;         /* [cell]: bit f is set if facet f lies on the boundary */
  int *cell_labels, *facet_labels; /* [cell], [cell][facet] */
  IrkLabels *labels;               /* of cells, then of facets; shared by all levels */
  double *vertex_sizes;
  PetscSF ghosts;   /* from owned cells to their copies */
  IrkMesh *coarser; /* owned; NULL at depth zero */
  IrkRegionCache *regions;
  IrkLocationCache *locations;
};

/** Builds the model's working mesh. `values` are the model's scalars. If `path` or `dm` (a DMPlex
 *  on `comm`) is not NULL, it replaces the spec's file or box, below any refinements. Collective,
 *  and so are its errors. */
PetscErrorCode irk_mesh_create(MPI_Comm comm, const IrkMeshSpec *spec, const double *values,
                               const char *path, DM dm, IrkMesh **mesh);

/** Frees the mesh and its coarser levels, and sets `*mesh` to NULL. Collective. */
PetscErrorCode irk_mesh_destroy(IrkMesh **mesh);

/** The entities of one dimension; the mesh owns them. Not collective. */
PetscErrorCode irk_mesh_entities(IrkMesh *mesh, int dim, const IrkIncidence **entities);

/** The local numbers of a cell's vertices. */
static inline int *irk_mesh_cell_vertices(const IrkMesh *mesh, int cell) {
  return mesh->entities[0].of_cell + (size_t)cell * mesh->entities[0].per_cell;
}

/** IrkData.vertex_sizes: the largest diameter among the cells at each vertex. Only elements with
 *  cell_matrices need them, so they are made on the first call. Collective. */
PetscErrorCode irk_mesh_vertex_sizes(IrkMesh *mesh, const double **sizes);

/** Fills the ghost cells' rows of data[cell][bytes] from their owners. Collective. */
PetscErrorCode irk_mesh_update_ghosts(const IrkMesh *mesh, size_t bytes, void *data);

/** A hash of every cell's number and nodes, the same on any number of ranks. Checkpoints hold it,
 * so it must never change. Collective. */
PetscErrorCode irk_mesh_fingerprint(const IrkMesh *mesh, uint64_t *fingerprint);

#endif
