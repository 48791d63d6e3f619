/* What an MSH file says, in the same terms for every version, and the steps from it to a mesh. */
#ifndef IRK_COMMON_GMSH_FILE_H
#define IRK_COMMON_GMSH_FILE_H

#include "common/cell.h"
#include "common/gmsh/scan.h"

/** One of Gmsh's element types. */
typedef struct {
  const char *name; /* plural */
  int dim, order, num_vertices, num_nodes;
  bool usable; /* as a cell, of this type: */
  IrkCellType cell;
  int nodes[IRK_MAX_CELL_NODES]; /* Gmsh's place for each node in our order */
} IrkMshType;

typedef struct {
  int64_t tag;
  double x[3];
} IrkMshNode;

/** A run of IrkMshFile.physicals: the groups that something belongs to. */
typedef struct {
  int first, count;
} IrkMshTags;

typedef struct {
  const IrkMshType *type;
  const char *place; /* in the file */
  int64_t tag;
  int first_node; /* in IrkMshFile.element_nodes */
  IrkMshTags groups;
} IrkMshElement;

/** Names and entities are both looked up by this, their first member. */
typedef struct {
  int dim, tag;
} IrkMshId;

typedef struct {
  IrkMshId id;
  IrkWord text;
} IrkMshName;

typedef struct {
  IrkMshId id;
  IrkMshTags groups;
} IrkMshEntity;

typedef struct {
  IrkScanner in;
  int version; /* 2 or 4 */
  bool periodic;
  IRK_LIST(IrkMshNode) nodes;
  IRK_LIST(IrkMshElement) elements;
  IRK_LIST(int64_t) element_nodes; /* tags, until the nodes are numbered */
  IRK_LIST(int) physicals;
  IRK_LIST(IrkMshName) names;
  IRK_LIST(IrkMshEntity) entities;
} IrkMshFile;

/** The type of that number in the file; NULL, after failing, if there is none that we know. */
const IrkMshType *irk_msh_type(IrkScanner *in, int number);

/** Orders by IrkMshId, for qsort and bsearch. */
int irk_msh_compare_ids(const void *a, const void *b);

/** Reads all sections; with `skip_nodes`, all but the coordinates. */
void irk_msh_parse(IrkMshFile *file, bool skip_nodes);

/** The one type that the elements of highest dimension have; NULL after a failure. */
const IrkMshType *irk_msh_cell_type(IrkMshFile *file);

/** Numbers the nodes that the cells use, vertices first, and fills in the mesh's coordinates.
 *  Afterwards element_nodes holds these numbers, and -1 for a node of no cell. */
void irk_msh_number_nodes(IrkMshFile *file, IrkGmsh *mesh);

/** Fills in the cells, the facets and the groups of both. */
void irk_msh_connect(IrkMshFile *file, IrkGmsh *mesh);

/** Gives cells of 8 and 20 nodes the nodes that Q2 has besides. */
void irk_msh_complete_cells(IrkScanner *in, const IrkMshType *type, IrkGmsh *mesh);

/** Whether a cell of the mesh has no length, area or volume. */
bool irk_msh_cell_is_flat(const IrkGmsh *mesh, int cell);

#endif
