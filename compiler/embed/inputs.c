/* What the host must supply: Functions and Constants. */
#include "embed/offer.h"
#include "emit/writer.h"
#include "symbolic/rewrite.h"

const Space *offer_function_space(const Offer *offer, int function) {
  return &offer->model->spaces[offer->model->functions[function].space];
}

static void mark_symbols(Graph *graph, const Expr *e, SymbolKind kind, bool *marks) {
  const ExprList symbols = expr_symbols(graph, e, 1U << kind);
  for (int n = 0; n < symbols.count; n++) marks[symbols.items[n]->symbol.index] = true;
}

static void mark_form(const Model *model, const Form *form, SymbolKind kind, bool *marks) {
  for (int n = 0; n < form->num_integrals; n++)
    mark_symbols(model->graph, form->integrals[n].integrand, kind, marks);
}

static bool *find_in_equations(const Offer *offer, SymbolKind kind, int count) {
  bool *marks = ARENA_NEW(offer->arena, bool, count);
  mark_form(offer->model, &offer->model->stepper.form, kind, marks);
  mark_form(offer->model, &offer->model->stepper.explicit_form, kind, marks);
  return marks;
}

/* Dofs that are derivatives are scaled by the size of the mesh. */
static bool has_derivative_dofs(const Space *space) {
  for (int n = 0; n < space->num_fields; n++)
    if (space->fields[n].element->data.jet_order > 0) return true;
  return false;
}

static void find_functions(Offer *offer) {
  const Model *model = offer->model;
  const bool *read = find_in_equations(offer, SYMBOL_FUNCTION, model->num_functions);
  offer->needs_vertex_sizes = has_derivative_dofs(offer->space);
  for (int n = 0; n < model->num_functions; n++) {
    if (!read[n] || n == model->stepper.data.unknown) continue;
    ARENA_PUSH(offer->arena, offer->functions, offer->num_functions, n);
    if (has_derivative_dofs(offer_function_space(offer, n))) offer->needs_vertex_sizes = true;
  }
}

/* Walks back from the equations through the set-up. An integral or a point value is the host's to
 * give, which it can do only through a named Constant. */
static bool find_slots(Offer *offer) {
  const Model *model = offer->model;
  bool *unnamed = find_in_equations(offer, SYMBOL_SLOT, model->num_slots);
  bool *read = offer->reads_slot = find_in_equations(offer, SYMBOL_SLOT, model->num_slots);
  read[model->stepper.data.time_slot] = unnamed[model->stepper.data.time_slot] = false;
  bool *named = ARENA_NEW(offer->arena, bool, model->num_slots);
  for (int n = 0; n < model->num_constants; n++)
    for (int k = 0; k < model->constants[n].size; k++) named[model->constants[n].slot + k] = true;

  for (int n = model->setup.count - 1; n >= 0; n--) {
    const Action *action = &model->setup.list[n];
    const IrkActionKind kind = action->data.kind;
    const int slot = action->data.slot;
    if (kind == IRK_COMPUTE && read[slot]) {
      mark_symbols(model->graph, action->values[0], SYMBOL_SLOT, read);
      if (unnamed[slot] && !(action->data.defines && named[slot]))
        mark_symbols(model->graph, action->values[0], SYMBOL_SLOT, unnamed);
    } else if ((kind == IRK_ASSEMBLE || kind == IRK_EVALUATE) && unnamed[slot]) {
      source_error(model->source, action->span,
                   "the equations use this number, but --emit=kernels has no mesh to compute it "
                   "on; write name = Constant(...) around it, and the host can set it");
      return false;
    }
  }
  return true;
}

bool offer_find_inputs(Offer *offer) {
  find_functions(offer);
  return find_slots(offer);
}

/* By slot, a remark on the value that the model gives it. */
static const char **describe_defaults(const Offer *offer) {
  const Model *model = offer->model;
  const char **remarks = ARENA_NEW(offer->arena, const char *, model->num_slots);
  for (const Action *action = model->setup.list; action < model->setup.list + model->setup.count;
       action++) {
    if (action->data.kind != IRK_COMPUTE) continue;
    const Expr *value = action->values[0];
    const ExprList reads = expr_symbols(model->graph, value, 1U << SYMBOL_SLOT);
    const char *remark = "computed";
    if (value->kind == EXPR_NUMBER) remark = c_double(offer->arena, value->number);
    for (int n = 0; n < reads.count; n++)
      if (!remarks[reads.items[n]->symbol.index]) remark = NULL;
    remarks[action->data.slot] = remark;
  }
  return remarks;
}

void describe_constants(Filling *filling, const Offer *offer) {
  const Model *model = offer->model;
  const char **defaults = describe_defaults(offer);
  Text *out = filling_hole(filling, "constant_table");
  text_printf(out, "$_TABLE $_constant $_constants[] = {\n");
  for (int n = 0; n < model->num_constants; n++) {
    const IrkConstant *constant = &model->constants[n];
    Text remark = {.arena = offer->arena};
    bool read = false;
    for (int slot = constant->slot; slot < constant->slot + constant->size; slot++) {
      read = read || offer->reads_slot[slot];
      text_printf(&remark, "%s%s", remark.length ? ", " : "",
                  defaults[slot] ? defaults[slot] : "NaN unless given: it comes from a mesh");
    }
    if (constant->slot == model->stepper.data.step_slot)
      text_printf(&remark, "; keep it equal to the step's dt");
    if (read)
      text_printf(out, "    {%s, %d, %d}, /* %s: %s */\n",
                  template_quote(offer->arena, constant->name), constant->slot, constant->size,
                  constant->name, text_string(&remark));
  }
  text_printf(out, "    {NULL, 0, 0}};\n");
}
