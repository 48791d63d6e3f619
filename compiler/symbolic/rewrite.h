/* Memoised passes over the scalar graph. Each costs the size of its expression, not the graph's. */
#ifndef IRKC_SYMBOLIC_REWRITE_H
#define IRKC_SYMBOLIC_REWRITE_H

#include "symbolic/expr.h"

/** A hash table from nodes to anything. Start one as (ExprMap){.arena = arena}. */
typedef struct {
  Arena *arena;
  int count, capacity;
  struct ExprMapEntry *entries;
} ExprMap;

/** NULL if `key` was never put. */
const void *expr_map_get(const ExprMap *map, const Expr *key);
void expr_map_put(ExprMap *map, const Expr *key, const void *value);

typedef struct {
  int count;
  const Expr **items;
} ExprList;

/** Every node that the roots reach, by rising id, so that arguments come before their users. */
ExprList expr_nodes(Graph *graph, int num_roots, const Expr *const *roots);

/** The symbols in e whose kind's bit is in `kinds`, by rising id. */
ExprList expr_symbols(Graph *graph, const Expr *e, unsigned kinds);

/** What replaces a node, or NULL to rebuild it from its rewritten arguments. */
typedef const Expr *ExprRule(Graph *graph, const Expr *e, void *context);

/** Rewrites from the top down. `image` is the memo: seed it to substitute (`rule` may be NULL), and
 *  keep it to share work between calls with the same rule. */
const Expr *expr_rewrite(Graph *graph, const Expr *e, ExprMap *image, ExprRule *rule,
                         void *context);

/** The same with a memo of its own. */
const Expr *expr_apply(Graph *graph, const Expr *e, ExprRule *rule, void *context);

const Expr *expr_replace(Graph *graph, const Expr *e, const Expr *from, const Expr *to);

/** The symbol e, but of another kind; and the same for all of one kind in an expression. */
const Expr *expr_as_kind(Graph *graph, const Expr *e, SymbolKind kind);
const Expr *expr_rename(Graph *graph, const Expr *e, SymbolKind from, SymbolKind to);

/** e("+") or e("-"). Symbols that already have a side keep it; slots take none. */
const Expr *expr_restrict(Graph *graph, const Expr *e, Side side);

#endif
