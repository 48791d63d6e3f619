/* The scalar graph. Nodes are immutable and interned, so equal means the same pointer. A node's
 * arguments have lower ids than it has; order nodes by id, never by address. Constructors simplify
 * as they build. A truth value is the number 0 or 1. */
#ifndef IRKC_SYMBOLIC_EXPR_H
#define IRKC_SYMBOLIC_EXPR_H

#include "base/arena.h"

#include <stdbool.h>

enum { EXPR_MAX_ARGS = 3, EXPR_MAX_NODES = 2000000, EXPR_MAX_DEPTH = 10000 };

typedef enum {
  EXPR_NUMBER,
  EXPR_SYMBOL,
  EXPR_ADD,
  EXPR_MUL,
  EXPR_DIV,
  EXPR_NEG,
  EXPR_POW,
  EXPR_SQRT,
  EXPR_EXP,
  EXPR_LN,
  EXPR_SIN,
  EXPR_COS,
  EXPR_TAN,
  EXPR_ASIN,
  EXPR_ACOS,
  EXPR_ATAN,
  EXPR_SINH,
  EXPR_COSH,
  EXPR_TANH,
  EXPR_ASINH,
  EXPR_ACOSH,
  EXPR_ATANH,
  EXPR_ERF,
  EXPR_ABS,
  EXPR_SIGN,
  EXPR_ATAN2,
  EXPR_MIN, /* also And */
  EXPR_MAX, /* also Or */
  EXPR_LESS,
  EXPR_LESS_EQUAL,
  EXPR_EQUAL,
  EXPR_SELECT,  /* args[0] ? args[1] : args[2] */
  EXPR_DT,      /* kept whole until the stepper has named t and u */
  EXPR_VARIABLE /* args[0], under the label args[1], for diff */
} ExprKind;

typedef enum {
  /* What a model is written in. */
  SYMBOL_SLOT,          /* run-time scalar number `index` */
  SYMBOL_COORDINATE,    /* x[component] */
  SYMBOL_NORMAL,        /* n[component] */
  SYMBOL_CELL_DIAMETER, /* the longest distance between two vertices */
  SYMBOL_CELL_VOLUME,
  SYMBOL_FACET_AREA,
  SYMBOL_CIRCUMRADIUS,
  SYMBOL_FUNCTION, /* of function number `index` */
  SYMBOL_TEST,     /* of space number `index` */
  /* What the stages put in place of t and u; `index` is the space. */
  SYMBOL_TIME,
  SYMBOL_START_TIME,
  SYMBOL_STATE,
  SYMBOL_RATE,
  SYMBOL_START,
  SYMBOL_STATE_CHANGE, /* the direction of a Gateaux derivative */
  SYMBOL_RATE_CHANGE,
  /* What kernels add. */
  SYMBOL_CELL_INPUT, /* a value for each cell, named by `index` and `component` */
  SYMBOL_POINT_INPUT /* a value for each point, the same in all cells */
} SymbolKind;

/** Sets of kinds, as in Expr.symbols. */
enum {
  SYMBOLS_OF_UNKNOWN = 1U << SYMBOL_STATE | 1U << SYMBOL_RATE,
  SYMBOLS_OF_CHANGE = 1U << SYMBOL_STATE_CHANGE | 1U << SYMBOL_RATE_CHANGE,
  SYMBOLS_OF_FIELDS = SYMBOLS_OF_UNKNOWN | SYMBOLS_OF_CHANGE | 1U << SYMBOL_START |
                      1U << SYMBOL_FUNCTION | 1U << SYMBOL_TEST
};

typedef enum { SIDE_NONE, SIDE_PLUS, SIDE_MINUS } Side;

/** Members that a kind does not use are zero. */
typedef struct {
  SymbolKind kind;
  int index;
  int field, component; /* copy * value_size + the element's component */
  int derivatives[3];   /* how often it is differentiated along each axis */
  Side side;
  bool reference; /* pulled back: components and derivatives are the reference cell's */
} Symbol;

/** The order of a symbol's derivative in space. */
static inline int symbol_order(const Symbol *symbol) {
  return symbol->derivatives[0] + symbol->derivatives[1] + symbol->derivatives[2];
}

typedef struct Expr {
  ExprKind kind;
  int id, depth;
  unsigned symbols; /* bit k: a symbol of kind k occurs in it */
  bool has_dt, has_variable;
  int num_args;
  const struct Expr *args[EXPR_MAX_ARGS];
  double number;
  Symbol symbol;
} Expr;

typedef struct Graph Graph;

Graph *graph_create(Arena *arena);
Arena *graph_arena(const Graph *graph);

/** Whether a node was refused for EXPR_MAX_NODES or EXPR_MAX_DEPTH. From then on results are
 *  meaningless, though safe and quick to get; the caller reports the error. */
bool graph_overflowed(const Graph *graph);

const Expr *expr_number(Graph *graph, double number);
const Expr *expr_symbol(Graph *graph, Symbol symbol);
const Expr *expr_add(Graph *graph, const Expr *a, const Expr *b);
const Expr *expr_sub(Graph *graph, const Expr *a, const Expr *b);
const Expr *expr_mul(Graph *graph, const Expr *a, const Expr *b);
const Expr *expr_div(Graph *graph, const Expr *a, const Expr *b);
const Expr *expr_neg(Graph *graph, const Expr *a);
const Expr *expr_pow(Graph *graph, const Expr *a, const Expr *b);
const Expr *expr_scale(Graph *graph, double factor, const Expr *a);

/** sum + a b. */
static inline const Expr *expr_add_product(Graph *graph, const Expr *sum, const Expr *a,
                                           const Expr *b) {
  return expr_add(graph, sum, expr_mul(graph, a, b));
}

const Expr *expr_select(Graph *graph, const Expr *condition, const Expr *yes, const Expr *no);

/** a * b, where numbers that are factors of a or b stay inside them. */
const Expr *expr_mul_as_written(Graph *graph, const Expr *a, const Expr *b);

/** Any kind with one argument, EXPR_DT included; any kind with two. */
const Expr *expr_unary(Graph *graph, ExprKind kind, const Expr *a);
const Expr *expr_binary(Graph *graph, ExprKind kind, const Expr *a, const Expr *b);

/** `a` under a fresh label. */
const Expr *expr_variable(Graph *graph, const Expr *a);

/** A node of e's kind with other arguments. */
const Expr *expr_with_args(Graph *graph, const Expr *e, const Expr *const *args);

static inline bool expr_is(const Expr *e, double number) {
  return e->kind == EXPR_NUMBER && e->number == number;
}

static inline bool expr_has(const Expr *e, SymbolKind kind) { return e->symbols >> kind & 1U; }

/** Whether e is made of numbers and slots alone, and so is the same all over the mesh. */
static inline bool expr_is_uniform(const Expr *e) { return !(e->symbols & ~(1U << SYMBOL_SLOT)); }

#endif
