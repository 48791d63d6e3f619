#include "kernel/operand.h"

#include "model/queries.h"

/* On facets, a table of this many entries is no longer worth its simplicity. */
enum { LARGE_FACET_TABLE = 600 };

const Expr *operand_key(const Pullback *p, const Symbol *symbol) {
  const Symbol key = {.kind = symbol->kind,
                      .index = symbol->index,
                      .field = symbol->field,
                      .component = symbol->component / pullback_element(p, symbol)->data.value_size,
                      .side = symbol->side == SIDE_MINUS ? SIDE_MINUS : SIDE_NONE};
  return expr_symbol(p->model->graph, key);
}

const Operand *operands_find(const Pullback *p, const Operands *operands, const Symbol *symbol) {
  const Expr *key = operand_key(p, symbol);
  for (int n = 0; n < operands->count; n++)
    if (expr_symbol(p->model->graph, operands->list[n].symbol) == key) return &operands->list[n];
  return NULL;
}

const Entry *operand_entry(const Operand *operand, const Expr *symbol) {
  for (int n = 0; n < operand->num_entries; n++)
    if (operand->entries[n].symbol == symbol) return &operand->entries[n];
  return NULL;
}

static void locate_dofs(const Model *model, Operand *operand) {
  operand->space = symbol_space(model, &operand->symbol);
  const Space *space = &model->spaces[operand->space];
  for (int f = 0; f < space->num_fields; f++) {
    const Field *field = &space->fields[f];
    if (f == operand->symbol.field) {
      operand->dofs.first = operand->cell_dofs + operand->symbol.component;
      operand->dofs.stride = field->copies;
    }
    operand->cell_dofs += field->copies * field->element->data.num_dofs;
  }
}

static bool should_factorise(const Kernel *kernel, const IrkElement *element) {
  if (!element->lattice || element->degree == 0 || irk_cell(element->cell)->dim == 1) return false;
  if (kernel->measure == IRK_CELLS) return kernel->rule.num_line_points > 0;
  return element->num_dofs * kernel->rule.num_points >= LARGE_FACET_TABLE;
}

static int find_transform(Kernel *kernel, const Element *element, Side side) {
  if (!element->cell_matrices) return -1;
  for (int n = 0; n < kernel->num_transforms; n++)
    if (kernel->transforms[n].element == element && kernel->transforms[n].side == side) return n;
  const Geometry *geometry = &kernel->places.pullback->sides[side == SIDE_MINUS];
  ARENA_PUSH(graph_arena(geometry->graph), kernel->transforms, kernel->num_transforms,
             (Transform){element, side, geometry_element_matrices(geometry, element).basis});
  return kernel->num_transforms - 1;
}

static Operand operand_create(Kernel *kernel, const Symbol *symbol) {
  const Pullback *p = kernel->places.pullback;
  Operand operand = {.symbol = operand_key(p, symbol)->symbol,
                     .element = pullback_element(p, symbol)};
  operand.dofs.count = operand.element->data.num_dofs;
  if (symbol->kind != SYMBOL_COORDINATE) locate_dofs(p->model, &operand);
  operand.staged = kernel->places.staged >> symbol->kind & 1U;
  operand.factorised = should_factorise(kernel, &operand.element->data);
  return operand;
}

void operands_add(Kernel *kernel, Operands *operands, const Expr *symbol, const Expr *value) {
  const Pullback *p = kernel->places.pullback;
  Graph *graph = p->model->graph;
  const Operand *known = operands_find(p, operands, &symbol->symbol);
  if (!known)
    ARENA_PUSH(graph_arena(graph), operands->list, operands->count,
               operand_create(kernel, &symbol->symbol));
  Operand *operand = &operands->list[known ? known - operands->list : operands->count - 1];
  const Entry *entry = operand_entry(operand, symbol);
  if (!entry)
    ARENA_PUSH(graph_arena(graph), operand->entries, operand->num_entries,
               (Entry){.symbol = symbol, .value = value});
  else if (value)
    operand->entries[entry - operand->entries].value = expr_add(graph, entry->value, value);
}

void operands_set_values(Operands *operands, const Expr *const *values) {
  int num_kept = 0;
  for (int n = 0; n < operands->count; n++) {
    Operand operand = operands->list[n];
    operand.num_entries = 0;
    for (int e = 0; e < operands->list[n].num_entries; e++, values++)
      if (!expr_is(*values, 0))
        operand.entries[operand.num_entries++] =
            (Entry){.symbol = operand.entries[e].symbol, .value = *values};
    if (operand.num_entries) operands->list[num_kept++] = operand;
  }
  operands->count = num_kept;
}

/* Equal sets of entries come in the same order, so that operands can share their tables. */
static long entry_rank(const Entry *entry) {
  const Symbol *symbol = &entry->symbol->symbol;
  long rank = symbol->component;
  for (int axis = 2; axis >= 0; axis--) rank = 64 * rank + symbol->derivatives[axis];
  return rank;
}

static void sort_entries(Operand *operand) {
  for (int n = 1; n < operand->num_entries; n++) {
    const Entry entry = operand->entries[n];
    int k = n;
    for (; k > 0 && entry_rank(&operand->entries[k - 1]) > entry_rank(&entry); k--)
      operand->entries[k] = operand->entries[k - 1];
    operand->entries[k] = entry;
  }
}

void operands_lay_out(Kernel *kernel, Operands *operands) {
  for (int n = 0; n < operands->count; n++) {
    Operand *operand = &operands->list[n];
    operand->transform = find_transform(kernel, operand->element, operand->symbol.side);
    sort_entries(operand);
    for (Entry *entry = operand->entries; entry < operand->entries + operand->num_entries;
         entry++) {
      const unsigned place = place_of(&kernel->places, entry->value ? entry->value : entry->symbol);
      entry->constant = !operand->factorised && !(place & PLACE_POINT);
      entry->offset = operand->size;
      operand->size += entry->constant ? 1 : kernel->rule.num_points;
    }
  }
}
