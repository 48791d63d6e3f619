/* The reader of Gmsh's MSH 2.2 and 4.1 files, ASCII and binary. It needs neither PETSc nor MPI. */
#ifndef IRK_COMMON_GMSH_H
#define IRK_COMMON_GMSH_H

#include <irk/descriptor.h>
#include <stddef.h>

enum { IRK_GMSH_MAX_BYTES = 0x7FFFFFFF, IRK_GMSH_MAX_GROUPS_OF_ENTITY = 256 };

/** A physical group of cells or of facets. A member of one may belong to others too. */
typedef struct {
  int number;
  char *name; /* UTF-8; NULL if it has none */
  int count;
  int *members; /* rising, never empty */
} IrkGmshGroup;

typedef struct {
  int count;
  IrkGmshGroup *list; /* by rising number */
} IrkGmshGroups;

/** The cells are the file's elements of highest dimension, each once, in the file's order and of
 *  either orientation. Nodes that no cell uses are dropped; the cells' vertices come first. */
typedef struct {
  IrkCellType cell;
  int order;     /* 1, or 2 for P2 and Q2 cells; those of 8 and 20 nodes are completed to Q2 */
  int dimension; /* of the cells and of the coordinates alike */
  int num_vertices, num_nodes;
  double *coordinates; /* [node][axis] */

  /* A cell's nodes lie as the dofs of CG1 or CG2 in Basix: vertices, edges, faces, interior.
   * The nodes that complete a cell are its own, and not shared with its neighbours. */
  int num_cells, nodes_per_cell;
  int *cells; /* [cell][node] */

  /* The facets that are in a group, each once. Every one is a facet of a cell. */
  int num_facets, vertices_per_facet;
  int *facets; /* [facet][vertex], by rising vertex number */

  IrkGmshGroups cell_groups, facet_groups;
  bool periodic; /* the file has a $Periodic section, which was ignored: warn the user */
} IrkGmsh;

/** Why a file was refused, in the user's words: "path:line: cause", or "path: cause". */
typedef struct {
  char message[1024];
} IrkGmshError;

/** Returns false, with nothing to destroy, if the file is missing, damaged or unsupported. */
bool irk_gmsh_read(const char *path, IrkGmsh *mesh, IrkGmshError *error);

/** The same for a file in memory, which messages call `name`. */
bool irk_gmsh_parse(const char *name, const char *bytes, size_t length, IrkGmsh *mesh,
                    IrkGmshError *error);

/** Finds only the kind of cell, quickly. A file that passes may yet fail irk_gmsh_read. */
bool irk_gmsh_probe(const char *path, IrkCellType *cell, int *order, IrkGmshError *error);

/** Frees the arrays and zeroes the struct. */
void irk_gmsh_destroy(IrkGmsh *mesh);

#endif
