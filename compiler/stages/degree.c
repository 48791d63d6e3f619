#include "stages/degree.h"

#include "common/cell.h"
#include "model/queries.h"
#include "symbolic/rewrite.h"

#include <math.h>

/* UFL's estimate, and then the degrees along the axes of an aligned box. */
enum { ESTIMATE = 0, NUM_MEASURES = 4 };

/* Degrees stop here, so that nested powers cannot overflow. */
enum { UNBOUNDED = 1000 };

typedef struct {
  int of[NUM_MEASURES];
  bool polynomial;
} Degree;

static int max(int a, int b) { return a > b ? a : b; }
static int min(int a, int b) { return a < b ? a : b; }

static Degree field_degree(const Model *model, const Symbol *symbol) {
  const IrkCell *cell = irk_cell(model->mesh.cell);
  const int span = symbol_field(model, symbol)->element->data.span_degree;
  const int *d = symbol->derivatives;
  Degree degree = {{span}, true};
  if (cell->simplex && mesh_is_affine(&model->mesh))
    degree.of[ESTIMATE] = max(0, span - symbol_order(symbol));
  for (int axis = 0; axis < cell->dim; axis++) degree.of[1 + axis] = max(0, span - d[axis]);
  return degree;
}

static Degree symbol_degree(const Model *model, const Expr *e) {
  if (e->symbols & SYMBOLS_OF_FIELDS) return field_degree(model, &e->symbol);
  const int of_map = model->mesh.geometry == IRK_GEOMETRY_CURVED ? 2 : 1;
  Degree degree = {{0}, true};
  if (e->symbol.kind == SYMBOL_COORDINATE)
    degree.of[ESTIMATE] = degree.of[1 + e->symbol.component] = of_map;
  if (e->symbol.kind == SYMBOL_NORMAL && !mesh_is_affine(&model->mesh))
    degree.of[ESTIMATE] = of_map;
  return degree;
}

static bool has_natural_exponent(const Expr *e) {
  const Expr *n = e->args[1];
  return n->kind == EXPR_NUMBER && n->number >= 0 && n->number <= QUADRATURE_MAX_DEGREE &&
         n->number == floor(n->number);
}

/* One measure of e from that of its arguments. */
static int combine(const Expr *e, int a, int b, int c) {
  switch (e->kind) {
  case EXPR_ADD:
  case EXPR_NEG:
  case EXPR_ABS:
  case EXPR_MIN:
  case EXPR_MAX: return max(a, b);
  case EXPR_MUL:
  case EXPR_DIV: return a + b;
  case EXPR_SELECT: return max(b, c);
  case EXPR_SIGN:
  case EXPR_LESS:
  case EXPR_LESS_EQUAL:
  case EXPR_EQUAL: return 0;
  default:
    if (e->kind == EXPR_POW && has_natural_exponent(e)) return a * (int)e->args[1]->number;
    return a || b ? max(a, b) + 2 : 0;
  }
}

static bool is_constant(const Degree *degree) {
  return degree->polynomial && !degree->of[ESTIMATE];
}

static bool is_polynomial(const Expr *e, const Degree *args) {
  if (!args[0].polynomial || !args[1].polynomial || !args[2].polynomial) return false;
  switch (e->kind) {
  case EXPR_ADD:
  case EXPR_NEG:
  case EXPR_MUL: return true;
  case EXPR_DIV: return is_constant(&args[1]);
  case EXPR_SELECT: return is_constant(&args[0]);
  default:
    if (e->kind == EXPR_POW && has_natural_exponent(e)) return true;
    return is_constant(&args[0]) && is_constant(&args[1]);
  }
}

static Degree node_degree(const Model *model, const Expr *e, const ExprMap *known) {
  if (e->kind == EXPR_SYMBOL) return symbol_degree(model, e);
  Degree args[EXPR_MAX_ARGS] = {{{0}, true}, {{0}, true}, {{0}, true}};
  for (int n = 0; n < e->num_args; n++) args[n] = *(const Degree *)expr_map_get(known, e->args[n]);
  Degree degree = {.polynomial = is_polynomial(e, args)};
  for (int m = 0; m < NUM_MEASURES; m++)
    degree.of[m] = min(combine(e, args[0].of[m], args[1].of[m], args[2].of[m]), UNBOUNDED);
  return degree;
}

static Degree degree_of(const Model *model, const Expr *e) {
  const ExprList nodes = expr_nodes(model->graph, 1, &e);
  ExprMap known = {.arena = graph_arena(model->graph)};
  Degree *degrees = ARENA_NEW(known.arena, Degree, nodes.count);
  for (int n = 0; n < nodes.count; n++) {
    degrees[n] = node_degree(model, nodes.items[n], &known);
    expr_map_put(&known, nodes.items[n], &degrees[n]);
  }
  return degrees[nodes.count - 1];
}

/* The degree of det J: in total on a simplex, along an axis on a box. */
static int jacobian_degree(const IrkMeshSpec *mesh) {
  const IrkCell *cell = irk_cell(mesh->cell);
  if (mesh_is_affine(mesh)) return 0;
  if (cell->simplex) return cell->dim;
  return (mesh->geometry == IRK_GEOMETRY_CURVED ? 2 : 1) * cell->dim - 1;
}

int degree_estimate(const Model *model, const Expr *integrand) {
  static const int caps[] = {40, 30, 20};
  const Degree degree = degree_of(model, integrand);
  const int dim = irk_cell(model->mesh.cell)->dim;
  const int cap = degree.polynomial ? QUADRATURE_MAX_DEGREE : caps[dim - 1];
  return min(degree.of[ESTIMATE] + jacobian_degree(&model->mesh), cap);
}

bool degree_is_finite(const Model *model, const Expr *integrand) {
  return mesh_is_affine(&model->mesh) && degree_of(model, integrand).polynomial;
}

int degree_needed(const Model *model, const Expr *integrand, int degree) {
  const Degree exact = degree_of(model, integrand);
  if (!exact.polynomial || !mesh_is_affine(&model->mesh)) return degree;
  if (irk_cell(model->mesh.cell)->simplex) return min(degree, exact.of[ESTIMATE]);
  return min(degree, max(exact.of[1], max(exact.of[2], exact.of[3])));
}
