#include "emit/mesh.h"

#include "emit/scalar.h"

const char *c_cell_type(IrkCellType cell) {
  static const char *const names[] = {"IRK_INTERVAL", "IRK_TRIANGLE", "IRK_QUADRILATERAL",
                                      "IRK_TETRAHEDRON", "IRK_HEXAHEDRON"};
  return names[cell];
}

const char *emit_markers(Emitter *e, const IrkMarkers *markers) {
  Items list = {0};
  for (int n = 0; n < markers->count; n++)
    items_add(e, &list, "{%s, %d}", c_string(e->arena, markers->list[n].name),
              markers->list[n].number);
  return arena_printf(e->arena, "{%d, %s, %s}", markers->count,
                      emit_packed_array(e, "IrkMarker", "markers", &list),
                      c_string(e->arena, markers->where));
}

const char *emit_domain(Emitter *e, const IrkDomain *domain) {
  static const char *const measures[] = {"IRK_CELLS", "IRK_EXTERIOR_FACETS", "IRK_INTERIOR_FACETS"};
  return arena_printf(e->arena, "{%s, %s}", measures[domain->measure],
                      emit_markers(e, &domain->markers));
}

static const char *emit_snaps(Emitter *e) {
  Items snaps = {0};
  for (int n = 0; n < e->model->mesh.num_snaps; n++) {
    const char *markers = emit_markers(e, &e->model->snaps[n].markers);
    items_add(e, &snaps, "{%s, %s}", markers, emit_move(e, &e->model->snaps[n]));
  }
  return emit_array(e, "IrkSnap", "snaps", &snaps);
}

static void add_triple(Emitter *e, Items *members, const char *name, const int *values) {
  items_add(e, members, ".%s = {%d, %d, %d}", name, values[0], values[1], values[2]);
}

const char *emit_mesh(Emitter *e) {
  static const char *const geometries[] = {"ALIGNED", "STRAIGHT", "CURVED"};
  static const char *const diagonals[] = {"LEFT", "RIGHT", "CROSSED"};
  const IrkMeshSpec *mesh = &e->model->mesh;
  Items members = {0};
  items_add(e, &members, ".cell = %s", c_cell_type(mesh->cell));
  items_add(e, &members, ".geometry = IRK_GEOMETRY_%s", geometries[mesh->geometry]);
  items_add(e, &members, ".path = %s", c_string(e->arena, mesh->path));
  add_triple(e, &members, "count_slots", mesh->count_slots);
  add_triple(e, &members, "lower_slots", mesh->lower_slots);
  add_triple(e, &members, "upper_slots", mesh->upper_slots);
  items_add(e, &members, ".periodic = {%s, %s, %s}", c_bool(mesh->periodic[0]),
            c_bool(mesh->periodic[1]), c_bool(mesh->periodic[2]));
  items_add(e, &members, ".diagonal = IRK_DIAGONAL_%s", diagonals[mesh->diagonal]);
  items_add(e, &members, ".refinements_slot = %d, .level = %d", mesh->refinements_slot,
            mesh->level);
  items_add(e, &members, ".num_snaps = %d, .snaps = %s", mesh->num_snaps, emit_snaps(e));
  items_add(e, &members, ".where = %s", c_string(e->arena, mesh->where));
  return items_block(e, &members);
}
