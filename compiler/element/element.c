/* The table of families, and what is the same for all. */
#include "element/element.h"

#include "base/text.h"
#include "element/families.h"

#include <string.h>

enum { MAX_NAMES = 5 };

#define ONLY(n) (1U << (n))
#define RANGE(first, last) ((2U << (last)) - (1U << (first)))
#define ALL_CELLS RANGE(0, IRK_NUM_CELL_TYPES - 1)
#define SIMPLICES (ONLY(IRK_TRIANGLE) | ONLY(IRK_TETRAHEDRON))

typedef struct {
  const char *names[MAX_NAMES]; /* its own, then the others that UFL knows it by */
  unsigned cells, degrees;      /* sets */
  IrkSobolev sobolev;
  IrkMap map; /* a family with a Piola map is one of vector fields */
  int jet_order;
  void (*build)(ElementDraft *draft);
} Family;

/* clang-format off */
static const Family families[] = {
  {{"CG", "Lagrange", "P", "Q"}, ALL_CELLS, RANGE(1, IRK_MAX_DEGREE),
   IRK_H1, IRK_MAP_IDENTITY, 0, build_lagrange},
  {{"DG", "DQ", "DP", "Discontinuous Lagrange"}, ALL_CELLS, RANGE(0, IRK_MAX_DEGREE),
   IRK_L2, IRK_MAP_IDENTITY, 0, build_discontinuous},
  {{"S", "Serendipity"}, ONLY(IRK_QUADRILATERAL), RANGE(1, 3),
   IRK_H1, IRK_MAP_IDENTITY, 0, build_serendipity},
  {{"RT", "Raviart-Thomas", "N1div", "RTF", "N1F"}, SIMPLICES, RANGE(1, IRK_MAX_DEGREE),
   IRK_HDIV, IRK_MAP_CONTRAVARIANT, 0, build_raviart_thomas},
  {{"BDM", "Brezzi-Douglas-Marini", "N2div", "BDMF", "N2F"}, SIMPLICES, RANGE(1, IRK_MAX_DEGREE),
   IRK_HDIV, IRK_MAP_CONTRAVARIANT, 0, build_brezzi_douglas_marini},
  {{"N1curl", "Nedelec 1st kind H(curl)", "N1E", "RTE"}, SIMPLICES, RANGE(1, IRK_MAX_DEGREE),
   IRK_HCURL, IRK_MAP_COVARIANT, 0, build_nedelec},
  {{"MTW", "Mardal-Tai-Winther"}, ONLY(IRK_TRIANGLE), ONLY(1) | ONLY(3),
   IRK_HDIV, IRK_MAP_CONTRAVARIANT, 0, build_mardal_tai_winther},
  {{"Bell"}, ONLY(IRK_TRIANGLE), ONLY(5),
   IRK_H2, IRK_MAP_IDENTITY, 2, build_bell},
};
/* clang-format on */

enum { NUM_FAMILIES = sizeof families / sizeof *families };

static const Family *find_family(const char *name) {
  for (const Family *family = families; family < families + NUM_FAMILIES; family++)
    for (int n = 0; n < MAX_NAMES && family->names[n]; n++)
      if (strcmp(family->names[n], name) == 0) return family;
  return NULL;
}

static bool contains(unsigned set, int n) { return n >= 0 && n < 32 && set >> n & 1U; }

/* What goes before member n when a set is spelt "a, b or c". */
static const char *separator(unsigned set, int n) {
  if ((set & (ONLY(n) - 1)) == 0) return "";
  return set >> n == 1 ? " or " : ", ";
}

static const char *refuse_family(Arena *arena, const char *name) {
  Text text = {.arena = arena};
  text_printf(&text, "unknown element family '%s'; choose ", name);
  for (int n = 0; n < NUM_FAMILIES; n++)
    text_printf(&text, "%s%s", separator(RANGE(0, NUM_FAMILIES - 1), n), families[n].names[0]);
  return text_string(&text);
}

static const char *refuse_cell(Arena *arena, const Family *family, const char *name,
                               IrkCellType cell) {
  Text text = {.arena = arena};
  text_printf(&text, "'%s' elements need a mesh of ", name);
  for (int n = 0; n < IRK_NUM_CELL_TYPES; n++)
    if (contains(family->cells, n))
      text_printf(&text, "%s%s", separator(family->cells, n), irk_cell((IrkCellType)n)->name);
  text_printf(&text, " cells, but this one has %s cells", irk_cell(cell)->name);
  return text_string(&text);
}

static const char *refuse_degree(Arena *arena, const Family *family, const char *name, int degree) {
  Text text = {.arena = arena};
  text_printf(&text, "there is no '%s' element of degree %d; its degree is ", name, degree);
  for (int n = 0; n <= IRK_MAX_DEGREE; n++)
    if (contains(family->degrees, n)) text_printf(&text, "%s%d", separator(family->degrees, n), n);
  return text_string(&text);
}

static const Element *build(Arena *arena, const Family *family, IrkCellType type, int degree) {
  const IrkCell *cell = irk_cell(type);
  const int value_size = family->map == IRK_MAP_IDENTITY ? 1 : cell->dim;
  Element *element = ARENA_NEW(arena, Element, 1);
  element->data =
      (IrkElement){.family = family->names[0],
                   .cell = type,
                   .degree = degree,
                   .sobolev = family->sobolev,
                   .map = family->map,
                   .value_size = value_size,
                   .jet_order = family->jet_order,
                   .jet_size = value_size * irk_jet_count(cell->dim, family->jet_order)};
  family->build(
      &(ElementDraft){.arena = arena, .cell = cell, .degree = degree, .element = element});
  return element;
}

const Element *element_create(Arena *arena, const char *name, IrkCellType cell, int degree,
                              const char **why) {
  const Family *family = find_family(name);
  if (!family)
    *why = refuse_family(arena, name);
  else if (!contains(family->cells, (int)cell))
    *why = refuse_cell(arena, family, name, cell);
  else if (!contains(family->degrees, degree))
    *why = refuse_degree(arena, family, name, degree);
  else
    return build(arena, family, cell, degree);
  return NULL;
}

const Element *element_for_geometry(Arena *arena, IrkCellType cell, IrkGeometry geometry) {
  return build(arena, find_family("CG"), cell, geometry == IRK_GEOMETRY_CURVED ? 2 : 1);
}
