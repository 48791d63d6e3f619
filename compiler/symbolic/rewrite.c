#include "symbolic/rewrite.h"

#include <stdlib.h>

struct ExprMapEntry {
  const Expr *key;
  const void *value;
};

static struct ExprMapEntry *find_entry(const ExprMap *map, const Expr *key) {
  for (unsigned hash = (unsigned)key->id * 2654435769U >> 6;; hash++) {
    struct ExprMapEntry *entry = &map->entries[hash & (unsigned)(map->capacity - 1)];
    if (!entry->key || entry->key == key) return entry;
  }
}

const void *expr_map_get(const ExprMap *map, const Expr *key) {
  return map->count ? find_entry(map, key)->value : NULL;
}

void expr_map_put(ExprMap *map, const Expr *key, const void *value) {
  if (2 * map->count >= map->capacity) {
    const ExprMap old = *map;
    map->capacity = old.capacity ? 2 * old.capacity : 8;
    map->entries = ARENA_NEW(map->arena, struct ExprMapEntry, map->capacity);
    for (int n = 0; n < old.capacity; n++)
      if (old.entries[n].key) *find_entry(map, old.entries[n].key) = old.entries[n];
  }
  struct ExprMapEntry *entry = find_entry(map, key);
  map->count += !entry->key;
  *entry = (struct ExprMapEntry){key, value};
}

/* With `kinds` set, lists only those symbols; else every node. */
static void collect(const Expr *e, unsigned kinds, ExprMap *seen, Arena *arena, ExprList *list) {
  if ((kinds && !(e->symbols & kinds)) || expr_map_get(seen, e)) return;
  expr_map_put(seen, e, e);
  for (int n = 0; n < e->num_args; n++) collect(e->args[n], kinds, seen, arena, list);
  if (!kinds || e->kind == EXPR_SYMBOL) ARENA_PUSH(arena, list->items, list->count, e);
}

static int by_id(const void *a, const void *b) {
  return (*(const Expr *const *)a)->id - (*(const Expr *const *)b)->id;
}

static ExprList sorted_nodes(Graph *graph, int num_roots, const Expr *const *roots,
                             unsigned kinds) {
  ExprMap seen = {.arena = graph_arena(graph)};
  ExprList list = {0};
  for (int n = 0; n < num_roots; n++) collect(roots[n], kinds, &seen, seen.arena, &list);
  if (list.count) qsort(list.items, (size_t)list.count, sizeof(const Expr *), by_id);
  return list;
}

ExprList expr_nodes(Graph *graph, int num_roots, const Expr *const *roots) {
  return sorted_nodes(graph, num_roots, roots, 0);
}

ExprList expr_symbols(Graph *graph, const Expr *e, unsigned kinds) {
  return kinds ? sorted_nodes(graph, 1, &e, kinds) : (ExprList){0};
}

const Expr *expr_rewrite(Graph *graph, const Expr *e, ExprMap *image, ExprRule *rule,
                         void *context) {
  const Expr *result = expr_map_get(image, e);
  if (result) return result;
  if (rule) result = rule(graph, e, context);
  if (!result) {
    const Expr *args[EXPR_MAX_ARGS] = {0};
    for (int n = 0; n < e->num_args; n++)
      args[n] = expr_rewrite(graph, e->args[n], image, rule, context);
    result = expr_with_args(graph, e, args);
  }
  expr_map_put(image, e, result);
  return result;
}

const Expr *expr_apply(Graph *graph, const Expr *e, ExprRule *rule, void *context) {
  ExprMap image = {.arena = graph_arena(graph)};
  return expr_rewrite(graph, e, &image, rule, context);
}

const Expr *expr_replace(Graph *graph, const Expr *e, const Expr *from, const Expr *to) {
  ExprMap image = {.arena = graph_arena(graph)};
  expr_map_put(&image, from, to);
  return expr_rewrite(graph, e, &image, NULL, NULL);
}

const Expr *expr_as_kind(Graph *graph, const Expr *e, SymbolKind kind) {
  Symbol symbol = e->symbol;
  symbol.kind = kind;
  return expr_symbol(graph, symbol);
}

static const Expr *rename_rule(Graph *graph, const Expr *e, void *context) {
  const SymbolKind *kinds = context;
  if (!expr_has(e, kinds[0])) return e;
  return e->kind == EXPR_SYMBOL ? expr_as_kind(graph, e, kinds[1]) : NULL;
}

const Expr *expr_rename(Graph *graph, const Expr *e, SymbolKind from, SymbolKind to) {
  SymbolKind kinds[] = {from, to};
  return expr_apply(graph, e, rename_rule, kinds);
}

static const Expr *restrict_rule(Graph *graph, const Expr *e, void *context) {
  if (expr_is_uniform(e)) return e;
  if (e->kind != EXPR_SYMBOL) return NULL;
  Symbol symbol = e->symbol;
  if (symbol.side == SIDE_NONE) symbol.side = *(const Side *)context;
  return expr_symbol(graph, symbol);
}

const Expr *expr_restrict(Graph *graph, const Expr *e, Side side) {
  return expr_apply(graph, e, restrict_rule, &side);
}
