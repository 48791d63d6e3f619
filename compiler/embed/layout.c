/* The header's account of the reference cell and of the dofs on it. */
#include "embed/offer.h"
#include "emit/writer.h"

#include <string.h>

static void print_entities(Text *out, const IrkCell *cell, int dim, const char *name) {
  const int count = cell->num_entities[dim], size = cell->entity_num_vertices[dim];
  double vertices[IRK_MAX_CELL_ENTITIES * IRK_MAX_CELL_VERTICES];
  for (int entity = 0; entity < count; entity++)
    for (int k = 0; k < size; k++)
      vertices[entity * size + k] = cell->entity_vertices[dim][entity][k];
  print_table(out, "int", name, count, size, vertices);
}

static const char *const orientation_rules[IRK_NUM_CELL_TYPES] = {
    [IRK_INTERVAL] = " * Either end of a cell may come first.",
    [IRK_TRIANGLE] =
        " * List each cell's vertices by rising global number. Neighbours then run along their\n"
        " * common edge in the same direction, and no dof needs a sign or a permutation.",
    [IRK_QUADRILATERAL] =
        " * The vertices go as in a tensor product, NOT around the cell. Neighbours must run\n"
        " * along their common edge in the same direction, from its first vertex to its second;\n"
        " * this matters only under dS and where an edge has several nodes.",
    [IRK_TETRAHEDRON] =
        " * List each cell's vertices by rising global number. Neighbours then see their common\n"
        " * edges and faces alike, and no dof needs a sign or a permutation.",
    [IRK_HEXAHEDRON] =
        " * The vertices go as in a tensor product, NOT around the faces. Cells may lie anyhow,\n"
        " * but where two see an edge or face differently, match its dofs by `point`, not "
        "`index`."};

void describe_cell(Filling *filling, const Offer *offer) {
  const IrkCell *cell = offer->cell;
  const IrkGeometry geometry = offer->model->mesh.geometry;
  text_printf(filling_hole(filling, "cell"), "a %s %s",
              geometry == IRK_GEOMETRY_CURVED ? "second-order" : "straight", cell->name);
  text_printf(filling_hole(filling, "orientation"), "%s", orientation_rules[cell->type]);

  Text *out = filling_hole(filling, "cell_tables");
  const int num_nodes = irk_cell_num_nodes(cell, geometry);
  double nodes[IRK_MAX_CELL_NODES * 3];
  for (int n = 0; n < num_nodes; n++) irk_cell_node_point(cell, n, nodes + (size_t)n * cell->dim);
  print_table(out, "double", "nodes", num_nodes, cell->dim, nodes);
  text_printf(out, "\n/** The vertices of each. */\n");
  print_entities(out, cell, 1, "edges");
  print_entities(out, cell, cell->dim - 1, "facets");
}

int offer_count_dofs(const Space *space) {
  int count = 0;
  for (int n = 0; n < space->num_fields; n++)
    count += space->fields[n].copies * space->fields[n].element->data.num_dofs;
  return count;
}

/* How many dofs the first fields of a space have on each entity of a dimension. */
static int count_entity_dofs(const Space *space, int num_fields, int dim) {
  int count = 0;
  for (int n = 0; n < num_fields; n++)
    count += space->fields[n].copies * space->fields[n].element->data.entity_dofs[dim];
  return count;
}

/* By dof, the point at which it is the function's value, or NULL. */
static const double **find_value_points(Arena *arena, const IrkElement *element) {
  const double **points = ARENA_NEW(arena, const double *, element->num_dofs);
  int *num_terms = ARENA_NEW(arena, int, element->num_dofs);
  for (const IrkDualTerm *term = element->terms; term < element->terms + element->num_terms;
       term++) {
    const bool alone = ++num_terms[term->functional] == 1;
    const bool value = alone && element->value_size == 1 && term->entry == 0 && term->weight == 1;
    const size_t offset = (size_t)term->point * irk_cell(element->cell)->dim;
    points[term->functional] = value ? element->points + offset : NULL;
  }
  return points;
}

static const char *print_point(const Offer *offer, const double *point, int dim, int entity) {
  const IrkCell *cell = offer->cell;
  const int count = cell->entity_num_vertices[dim];
  Text text = {.arena = offer->arena};
  for (int axis = 0; axis < 3; axis++) {
    double sum = 0;
    for (int k = 0; k < count; k++)
      sum += cell->vertices[cell->entity_vertices[dim][entity][k]][axis];
    const double x = point && axis < cell->dim ? point[axis] : sum / count;
    text_printf(&text, "%s%s", axis ? ", " : "", c_double(offer->arena, x));
  }
  return text_string(&text);
}

static void print_field_dofs(Text *out, const Offer *offer, const Space *space, int field) {
  const IrkElement *element = &space->fields[field].element->data;
  const double **points = find_value_points(offer->arena, element);
  for (int dim = 0; dim <= offer->cell->dim; dim++)
    for (int entity = 0; entity < offer->cell->num_entities[dim]; entity++) {
      int index = count_entity_dofs(space, field, dim);
      for (int node = 0; node < element->entity_dofs[dim]; node++, points++)
        for (int copy = 0; copy < space->fields[field].copies; copy++)
          text_printf(out, "    {%d, %d, %d, %d, %d, %d, {%s}},\n", field, copy, dim, entity,
                      index++, *points != NULL, print_point(offer, *points, dim, entity));
    }
}

static void print_dofs(Text *out, const Offer *offer, const Space *space, const char *name) {
  text_printf(out, "$_TABLE $_dof $_%s[%d] = {\n", name, offer_count_dofs(space));
  for (int field = 0; field < space->num_fields; field++)
    print_field_dofs(out, offer, space, field);
  text_printf(out, "};\n");
}

static void print_elements(Text *out, const Space *space, const char *owner) {
  for (int n = 0; n < space->num_fields; n++) {
    const Field *field = &space->fields[n];
    text_printf(out, " * Field %d of %s: %s of degree %d", n, owner, field->element->data.family,
                field->element->data.degree);
    text_printf(out, field->copies > 1 ? ", %d copies.\n" : ".\n", field->copies);
    for (const char *line = field->element->description; *line;) {
      const int length = (int)strcspn(line, "\n");
      text_printf(out, " *   %.*s\n", length, line);
      line += length + (line[length] == '\n');
    }
  }
}

void describe_dofs(Filling *filling, const Offer *offer) {
  Text *elements = filling_hole(filling, "elements"), *out = filling_hole(filling, "dof_tables");
  print_elements(elements, offer->space, "the unknown");
  print_dofs(out, offer, offer->space, "dofs");
  double counts[4];
  for (int dim = 0; dim < 4; dim++)
    counts[dim] = count_entity_dofs(offer->space, offer->space->num_fields, dim);
  print_table(out, "int", "entity_dofs", 0, 4, counts);

  out = filling_hole(filling, "function_tables");
  Text rows = {.arena = offer->arena};
  for (int n = 0; n < offer->num_functions; n++) {
    const Space *space = offer_function_space(offer, offer->functions[n]);
    const char *name = offer->model->functions[offer->functions[n]].name;
    const char *quoted = template_quote(offer->arena, name ? name : "");
    print_elements(elements, space, arena_printf(offer->arena, "function %d, %s", n, quoted));
    print_dofs(out, offer, space, arena_printf(offer->arena, "dofs_%d", n));
    text_printf(&rows, "    {%s, %d, $_dofs_%d},\n", quoted, offer_count_dofs(space), n);
  }
  text_printf(out, "$_TABLE $_function $_functions[] = {\n%s    {NULL, 0, NULL}};\n",
              text_string(&rows));
}
