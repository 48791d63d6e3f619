/* Gmsh's element types, by their numbers in a file. */
#include "common/gmsh/file.h"

/* clang-format off */
static const IrkMshType types[] = {
  [15] = {"points",                  0, 1, 1,  1, false, 0,                 {0}},
  [1]  = {"lines",                   1, 1, 2,  2, true,  IRK_INTERVAL,      {0, 1}},
  [8]  = {"3-node lines",            1, 2, 2,  3, true,  IRK_INTERVAL,      {0, 1, 2}},
  [2]  = {"triangles",               2, 1, 3,  3, true,  IRK_TRIANGLE,      {0, 1, 2}},
  [9]  = {"6-node triangles",        2, 2, 3,  6, true,  IRK_TRIANGLE,      {0, 1, 2, 4, 5, 3}},
  [3]  = {"quadrilaterals",          2, 1, 4,  4, true,  IRK_QUADRILATERAL, {0, 1, 3, 2}},
  [16] = {"8-node quadrilaterals",   2, 2, 4,  8, true,  IRK_QUADRILATERAL,
          {0, 1, 3, 2, 4, 7, 5, 6}},
  [10] = {"9-node quadrilaterals",   2, 2, 4,  9, true,  IRK_QUADRILATERAL,
          {0, 1, 3, 2, 4, 7, 5, 6, 8}},
  [4]  = {"tetrahedra",              3, 1, 4,  4, true,  IRK_TETRAHEDRON,   {0, 1, 2, 3}},
  [11] = {"10-node tetrahedra",      3, 2, 4, 10, true,  IRK_TETRAHEDRON,
          {0, 1, 2, 3, 8, 9, 5, 7, 6, 4}},
  [5]  = {"hexahedra",               3, 1, 8,  8, true,  IRK_HEXAHEDRON,
          {0, 1, 3, 2, 4, 5, 7, 6}},
  [17] = {"20-node hexahedra",       3, 2, 8, 20, true,  IRK_HEXAHEDRON,
          {0, 1, 3, 2, 4, 5, 7, 6, 8, 9, 10, 11, 12, 13, 15, 14, 16, 17, 18, 19}},
  [12] = {"27-node hexahedra",       3, 2, 8, 27, true,  IRK_HEXAHEDRON,
          {0, 1, 3, 2, 4, 5, 7, 6, 8, 9, 10, 11, 12, 13, 15, 14, 16, 17, 18, 19,
           20, 21, 22, 23, 24, 25, 26}},
  [6]  = {"prisms",                  3, 1, 6,  6, false, 0,                 {0}},
  [18] = {"15-node prisms",          3, 2, 6, 15, false, 0,                 {0}},
  [13] = {"18-node prisms",          3, 2, 6, 18, false, 0,                 {0}},
  [7]  = {"pyramids",                3, 1, 5,  5, false, 0,                 {0}},
  [19] = {"13-node pyramids",        3, 2, 5, 13, false, 0,                 {0}},
  [14] = {"14-node pyramids",        3, 2, 5, 14, false, 0,                 {0}},
};
/* clang-format on */

const IrkMshType *irk_msh_type(IrkScanner *in, int number) {
  if (number > 0 && (size_t)number < sizeof types / sizeof *types) return &types[number];
  irk_scan_fail(in, in->token,
                "element type %d is not supported: cells must be of first or second order", number);
  return NULL;
}

const IrkMshType *irk_msh_cell_type(IrkMshFile *file) {
  IrkScanner *in = &file->in;
  const IrkMshType *type = NULL;
  for (int e = 0; e < file->elements.count; e++)
    if (file->elements.items[e].type->dim > (type ? type->dim : 0))
      type = file->elements.items[e].type;
  if (!type) {
    irk_scan_fail(in, NULL, "the file has no cells; mesh the geometry before saving it");
    return NULL;
  }
  for (int e = 0; e < file->elements.count && !in->failed; e++) {
    const IrkMshElement *other = &file->elements.items[e];
    if (other->type->dim == type->dim && other->type != type)
      irk_scan_fail(in, other->place, "the mesh mixes %s and %s, but all cells must be of one type",
                    type->name, other->type->name);
  }
  if (!type->usable)
    irk_scan_fail(in, NULL, "%s are not supported: use tetrahedra or hexahedra", type->name);
  return in->failed ? NULL : type;
}
