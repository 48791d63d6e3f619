#include "model/markers.h"

#include "common/marker.h"
#include "model/convert.h"

#include <string.h>

MarkerSets as_markers(Interpreter *in, Value value, const char *all) {
  const List items = as_list(in, value);
  if (!items.count) fail_at(in, value.span, "this list of markers is empty");
  spend(in, items.count);
  IrkMarker *markers = ARENA_NEW(in->arena, IrkMarker, items.count);
  int count = 0;
  for (int n = 0; n < items.count; n++) {
    const Value item =
        expect(in, items.items[n], KINDS_OF_NUMBER | KINDS_OF_EXPRESSION | KIND(STRING),
               "a marker's number or name");
    if (item.kind != VALUE_STRING)
      markers[count++].number = as_integer(in, item);
    else if (strcmp(item.text, all) != 0)
      markers[count++].name = as_string(in, item);
  }
  const char *where = source_where(in->source, value.span);
  MarkerSets sets = {0};
  if (count < items.count) sets.list[sets.count++] = (IrkMarkers){.where = where};
  if (count > 0) sets.list[sets.count++] = (IrkMarkers){count, markers, where};
  return sets;
}

/* ---- On the mesh ---- */

typedef struct {
  Interpreter *in;
  IrkGmshGroups cells, facets;
} Marking;

/* A box marks its sides from 1 on, but has none along a periodic axis. */
static IrkGmshGroups sides_of_box(Interpreter *in) {
  IrkGmshGroups sides = {0};
  for (int side = 0; side < 2 * in->algebra.dim; side++)
    if (!in->model->mesh.periodic[side / 2])
      ARENA_PUSH(in->arena, sides.list, sides.count, (IrkGmshGroup){.number = side + 1});
  return sides;
}

static void check_set(const Marking *marking, bool of_cells, IrkMarkers markers, Span span) {
  const IrkGmshGroups *groups = of_cells ? &marking->cells : &marking->facets;
  IrkGmshError error;
  if (!irk_markers_exist(&markers, groups, of_cells ? "cell" : "facet", &error))
    source_error(marking->in->source, span, "%s", error.message);
}

static void check_form(const Marking *marking, Form form) {
  for (int n = 0; n < form.num_integrals; n++) {
    const IrkDomain domain = form.integrals[n].domain;
    check_set(marking, domain.measure == IRK_CELLS, domain.markers, form.integrals[n].span);
  }
}

static void check_actions(const Marking *marking, Actions actions) {
  for (int n = 0; n < actions.count; n++) check_form(marking, actions.list[n].form);
}

static void check_model(const Marking *marking) {
  const Model *model = marking->in->model;
  const Stepper *stepper = &model->stepper;
  for (int n = 0; n < model->mesh.num_snaps; n++)
    check_set(marking, false, model->snaps[n].markers, model->snaps[n].span);
  check_actions(marking, model->setup);
  check_form(marking, stepper->form);
  check_form(marking, stepper->explicit_form);
  for (int n = 0; n < stepper->num_conditions; n++) {
    const Condition *condition = &stepper->conditions[n];
    /* One on a mixed space stands here once for each field. */
    if (n == 0 || condition->markers.list != condition[-1].markers.list)
      check_set(marking, false, condition->markers, condition->span);
  }
  check_actions(marking, model->observe);
  for (int n = 0; n < model->num_outputs; n++) check_actions(marking, model->outputs[n].refresh);
}

void markers_check(Interpreter *in) {
  const char *path = in->model->mesh.path;
  if (!path) {
    check_model(&(Marking){.in = in, .facets = sides_of_box(in)});
    return;
  }
  IrkGmsh file;
  IrkGmshError error;
  if (!irk_gmsh_read(path, &file, &error)) fail_at(in, in->mesh->span, "%s", error.message);
  check_model(&(Marking){in, file.cell_groups, file.facet_groups});
  irk_gmsh_destroy(&file);
}
