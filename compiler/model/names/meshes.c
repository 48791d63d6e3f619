/* Meshes and their geometry. A mesh's sizes are slots, so they may come from Constants. */
#include "common/cell.h"
#include "common/gmsh.h"
#include "model/builtin.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/functions.h"
#include "model/markers.h"
#include "model/record.h"

#include <stdlib.h>
#include <string.h>

static Mesh *mesh_create(Interpreter *in) {
  Mesh *mesh = ARENA_NEW(in->arena, Mesh, 1);
  mesh->spec = (IrkMeshSpec){.geometry = IRK_GEOMETRY_STRAIGHT,
                             .refinements_slot = -1,
                             .level = -1,
                             .where = source_where(in->source, in->place)};
  mesh->span = in->place;
  return mesh;
}

/* Reads the kind of cell from a file. */
static void probe(Interpreter *in, const char *path, IrkMeshSpec *spec, Span span) {
  IrkGmshError error;
  int order;
  spend(in, LIMIT_STEPS / 100);
  if (!irk_gmsh_probe(path, &spec->cell, &order, &error)) fail_at(in, span, "%s", error.message);
  spec->geometry = order == 2 ? IRK_GEOMETRY_CURVED : IRK_GEOMETRY_STRAIGHT;
}

/* If the program will be given another mesh, that decides what the kernels may assume. */
static Value mesh_finish(Interpreter *in, Mesh *mesh) {
  IrkMeshSpec *spec = &mesh->spec;
  if (in->options->any_straight_mesh && spec->geometry == IRK_GEOMETRY_ALIGNED)
    spec->geometry = IRK_GEOMETRY_STRAIGHT;
  if (in->options->mesh_path) {
    const IrkCellType own = spec->cell;
    probe(in, in->options->mesh_path, spec, in->place);
    if (spec->cell != own)
      fail_at(in, in->place, "%s has %s cells, but this mesh has %s cells", in->options->mesh_path,
              irk_cell(spec->cell)->name, irk_cell(own)->name);
  }
  const Value value = value_object(VALUE_MESH, mesh);
  as_mesh(in, value);
  return value;
}

/* ---- Boxes ---- */

/* A box's variant: its dimension, and these bits. */
enum { BOX_DIMENSION = 3, BOX_HAS_LENGTHS = 4, BOX_IS_PERIODIC = 8 };

static int count_slot(Interpreter *in, Value count, int least) {
  if (as_scalar(in, count)->kind == EXPR_NUMBER && as_integer(in, count) < least)
    fail_at(in, count.span, "this must be at least %d", least);
  return slot_snapshot(in, count);
}

static void set_axis(Interpreter *in, IrkMeshSpec *spec, int axis, Value lower, Value upper) {
  if (lower.kind == VALUE_BOOLEAN)
    fail_at(in, lower.span, "a coordinate stands here; to choose the cells write quadrilateral=");
  if (!is_given(lower)) lower = value_integer(0);
  const Expr *a = as_scalar(in, lower), *b = as_scalar(in, upper);
  if (a->kind == EXPR_NUMBER && b->kind == EXPR_NUMBER && a->number >= b->number)
    fail_at(in, upper.span, "the mesh would reach from %g to %g, but needs a positive length",
            a->number, b->number);
  spec->lower_slots[axis] = slot_snapshot(in, lower);
  spec->upper_slots[axis] = slot_snapshot(in, upper);
}

static void choose_cells(Interpreter *in, const Call *call, int dim, IrkMeshSpec *spec) {
  static const char *const diagonals[] = {"left", "right", "crossed", NULL};
  const bool boxes = as_truth(in, call_argument(call, dim == 2 ? "quadrilateral" : "hexahedral"));
  if (dim == 2) spec->cell = boxes ? IRK_QUADRILATERAL : IRK_TRIANGLE;
  if (dim == 3) spec->cell = boxes ? IRK_HEXAHEDRON : IRK_TETRAHEDRON;
  if (boxes) spec->geometry = IRK_GEOMETRY_ALIGNED;
  const int diagonal = as_choice(in, call_argument(call, "diagonal"), "diagonal", diagonals);
  if (!boxes) spec->diagonal = (IrkDiagonal)diagonal;
}

/* The counts come first, and then any lengths. A square or a cube has one length for all axes. */
static Value run_box(Interpreter *in, const Call *call) {
  static const char *const directions[] = {"both", "x", "y", NULL};
  static const char *const origins[] = {"originX", "originY", "originZ"};
  const int variant = call->builtin->variant, dim = variant & BOX_DIMENSION;
  const int direction = as_choice(in, call_argument(call, "direction"), "direction", directions);
  const Value side = call_argument(call, "L"), right = call_argument(call, "right");
  Mesh *mesh = mesh_create(in);
  for (int axis = 0; axis < dim; axis++) {
    mesh->spec.count_slots[axis] = count_slot(in, call->args[axis], 1);
    mesh->spec.periodic[axis] =
        (variant & BOX_IS_PERIODIC) && (!direction || direction == axis + 1);
    Value length = is_given(side) ? side : value_integer(1);
    if (variant & BOX_HAS_LENGTHS) length = call->args[dim + axis];
    if (is_given(right))
      set_axis(in, &mesh->spec, axis, length, right);
    else
      set_axis(in, &mesh->spec, axis, call_argument(call, origins[axis]), length);
  }
  choose_cells(in, call, dim, &mesh->spec);
  return mesh_finish(in, mesh);
}

/* ---- Files ---- */

/* The program may be started in any folder, so the path becomes absolute. */
static const char *locate(Interpreter *in, const char *path) {
  const char *model = in->source->path, *slash = strrchr(model, '/');
  if (path[0] != '/' && slash)
    path = arena_printf(in->arena, "%.*s/%s", (int)(slash - model), model, path);
  char *absolute = realpath(path, NULL);
  if (absolute) path = arena_printf(in->arena, "%s", absolute);
  free(absolute);
  return path;
}

static Value run_mesh(Interpreter *in, const Call *call) {
  Mesh *mesh = mesh_create(in);
  mesh->spec.path = locate(in, as_string(in, call->args[0]));
  /* A mesh that is replaced need not exist. */
  probe(in, in->options->mesh_path ? in->options->mesh_path : mesh->spec.path, &mesh->spec,
        call->args[0].span);
  return mesh_finish(in, mesh);
}

/* ---- Hierarchies ---- */

/* All of a snap but its markers. */
static Snap read_snap(Interpreter *in, const DictEntry *entry, int dim) {
  Snap snap = {.span = entry->key.span};
  const Tensor *point = as_tensor(in, entry->value);
  if (!shape_equal(point->shape, shape_of_vector(dim)))
    fail_at(in, entry->value.span, "a point has shape (%d,), but this has shape %s", dim,
            shape_text(&in->algebra, point->shape));
  if (tensor_symbols(point) & ~(1U << SYMBOL_SLOT | 1U << SYMBOL_COORDINATE))
    fail_at(in, entry->value.span, "a snap may depend only on SpatialCoordinate and Constants");
  check_pointwise(in, point, entry->value.span, "a snap");
  for (int axis = 0; axis < dim; axis++) snap.point[axis] = point->entries[axis];
  return snap;
}

static void read_snaps(Interpreter *in, const Table *dict, Mesh *mesh) {
  Snap *snaps = NULL;
  for (int n = 0; n < dict->count; n++) {
    const MarkerSets sets = as_markers(in, dict_entry(dict, n)->key, "on_boundary");
    Snap snap = read_snap(in, dict_entry(dict, n), irk_cell(mesh->spec.cell)->dim);
    for (int k = 0; k < sets.count; k++) {
      snap.markers = sets.list[k];
      ARENA_PUSH(in->arena, snaps, mesh->spec.num_snaps, snap);
    }
  }
  mesh->snaps = snaps;
  if (snaps && mesh->spec.geometry == IRK_GEOMETRY_ALIGNED)
    mesh->spec.geometry = IRK_GEOMETRY_STRAIGHT;
}

static Value run_hierarchy(Interpreter *in, const Call *call) {
  const Value refinements = call->args[1], snaps = call->args[2];
  Mesh *mesh = ARENA_NEW(in->arena, Mesh, 1);
  *mesh = *as_mesh(in, call->args[0]);
  if (mesh->spec.refinements_slot >= 0)
    fail_at(in, call->args[0].span,
            "this mesh is in a hierarchy already; ask that for more levels");
  mesh->spec.where = source_where(in->source, call->span);
  mesh->spec.refinements_slot = count_slot(in, refinements, 0);
  if (as_scalar(in, refinements)->kind == EXPR_NUMBER)
    mesh->num_levels = as_integer(in, refinements) + 1;
  if (is_given(snaps)) read_snaps(in, expect(in, snaps, KIND(DICT), "a dict").dict, mesh);
  return value_object(VALUE_HIERARCHY, mesh);
}

/* ---- Geometry ---- */

static Value run_geometry(Interpreter *in, const Call *call) {
  const int dim = irk_cell(as_mesh(in, call->args[0])->spec.cell)->dim;
  const SymbolKind kind = (SymbolKind)call->builtin->variant;
  const IrkCellType cell = call->args[0].mesh->spec.cell;
  if (kind == SYMBOL_CIRCUMRADIUS && !irk_cell(cell)->simplex)
    fail_at(in, call->span, "a %s has no Circumradius; use CellDiameter", irk_cell(cell)->name);
  const bool is_vector = kind == SYMBOL_COORDINATE || kind == SYMBOL_NORMAL;
  Tensor *symbols = tensor_create(&in->algebra, is_vector ? shape_of_vector(dim) : (Shape){0});
  for (int n = 0; n < symbols->size; n++)
    symbols->entries[n] = expr_symbol(in->graph, (Symbol){.kind = kind, .component = n});
  return value_of_tensor(in, symbols);
}

static Value run_dimension(Interpreter *in, const Call *call) {
  return value_integer(irk_cell(as_mesh(in, call->self)->spec.cell)->dim);
}

static Value run_cell(Interpreter *in, const Call *call) {
  return value_string(irk_cell(as_mesh(in, call->self)->spec.cell)->name);
}

/* These keywords of Firedrake's change no result. */
#define IDLE " / name= reorder= distribution_parameters= comm="
#define PLANE " quadrilateral= / diagonal=" IDLE

const Builtin mesh_names[] = {
    {"UnitIntervalMesh", "ncells" IDLE, run_box, .variant = 1},
    {"IntervalMesh", "ncells length_or_left right=" IDLE, run_box, .variant = 1 | BOX_HAS_LENGTHS},
    {"UnitSquareMesh", "nx ny" PLANE, run_box, .variant = 2},
    {"SquareMesh", "nx ny L" PLANE, run_box, .variant = 2},
    {"RectangleMesh", "nx ny Lx Ly originX= originY=" PLANE, run_box,
     .variant = 2 | BOX_HAS_LENGTHS},
    {"UnitCubeMesh", "nx ny nz hexahedral=" IDLE, run_box, .variant = 3},
    {"CubeMesh", "nx ny nz L hexahedral=" IDLE, run_box, .variant = 3},
    {"BoxMesh", "nx ny nz Lx Ly Lz hexahedral=" IDLE, run_box, .variant = 3 | BOX_HAS_LENGTHS},
    {"PeriodicUnitIntervalMesh", "ncells" IDLE, run_box, .variant = 1 | BOX_IS_PERIODIC},
    {"PeriodicIntervalMesh", "ncells length" IDLE, run_box,
     .variant = 1 | BOX_HAS_LENGTHS | BOX_IS_PERIODIC},
    {"PeriodicUnitSquareMesh", "nx ny direction=" PLANE, run_box, .variant = 2 | BOX_IS_PERIODIC},
    {"PeriodicSquareMesh", "nx ny L direction=" PLANE, run_box, .variant = 2 | BOX_IS_PERIODIC},
    {"PeriodicRectangleMesh", "nx ny Lx Ly direction=" PLANE, run_box,
     .variant = 2 | BOX_HAS_LENGTHS | BOX_IS_PERIODIC},
    {"Mesh", "meshfile" IDLE, .run = run_mesh},
    {"MeshHierarchy",
     "mesh refinement_levels snap= / reorder= distribution_parameters=", .run = run_hierarchy},
    {"SpatialCoordinate", "mesh", run_geometry, .variant = SYMBOL_COORDINATE},
    {"FacetNormal", "mesh", run_geometry, .variant = SYMBOL_NORMAL},
    {"CellDiameter", "mesh", run_geometry, .variant = SYMBOL_CELL_DIAMETER},
    {"CellSize", "mesh", run_geometry, .variant = SYMBOL_CELL_DIAMETER},
    {"CellVolume", "mesh", run_geometry, .variant = SYMBOL_CELL_VOLUME},
    {"FacetArea", "mesh", run_geometry, .variant = SYMBOL_FACET_AREA},
    {"Circumradius", "mesh", run_geometry, .variant = SYMBOL_CIRCUMRADIUS},
    {"geometric_dimension", "", run_dimension, .receivers = KIND(MESH)},
    {"topological_dimension", "", run_dimension, .receivers = KIND(MESH)},
    {"ufl_cell", "", run_cell, .receivers = KIND(MESH)},
    {"interval", .run = builtin_own_name},
    {"triangle", .run = builtin_own_name},
    {"quadrilateral", .run = builtin_own_name},
    {"tetrahedron", .run = builtin_own_name},
    {"hexahedron", .run = builtin_own_name},
    {0},
};
