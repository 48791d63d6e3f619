#include "kernel/place.h"

static unsigned symbol_place(const Places *places, const Expr *e) {
  const Symbol *symbol = &e->symbol;
  const unsigned stage = e->symbols & places->staged ? PLACE_STAGE : 0;
  if (symbol->reference)
    return stage | PLACE_CELL | (pullback_is_constant(places->pullback, symbol) ? 0 : PLACE_POINT);
  if (symbol->kind == SYMBOL_POINT_INPUT)
    return places->by_axis ? (unsigned)PLACE_AXIS << symbol->component : PLACE_POINT;
  if (symbol->kind == SYMBOL_CELL_INPUT)
    return symbol->index == INPUT_FACET || symbol->index == INPUT_NORMAL ? PLACE_CALL : PLACE_CELL;
  return stage;
}

unsigned place_of(Places *places, const Expr *e) {
  if (!places->pullback || !e->symbols) return PLACE_CALL;
  if (e->kind == EXPR_SYMBOL) return symbol_place(places, e);
  const unsigned *known = expr_map_get(&places->known, e);
  if (known) return *known;
  unsigned *place = ARENA_NEW(places->known.arena, unsigned, 1);
  for (int n = 0; n < e->num_args; n++) *place |= place_of(places, e->args[n]);
  const unsigned axes = *place & PLACE_POINT;
  if (axes & (axes - 1)) *place |= PLACE_POINT;
  expr_map_put(&places->known, e, place);
  return *place;
}
