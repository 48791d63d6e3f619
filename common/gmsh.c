#include "common/decode.h"
#include "common/gmsh/file.h"

#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

static void describe_cells(const IrkMshType *type, IrkGmsh *mesh) {
  const IrkCell *cell = irk_cell(type->cell);
  mesh->cell = type->cell;
  mesh->order = type->order;
  mesh->dimension = cell->dim;
  mesh->nodes_per_cell =
      irk_cell_num_nodes(cell, type->order == 2 ? IRK_GEOMETRY_CURVED : IRK_GEOMETRY_STRAIGHT);
  mesh->vertices_per_facet = cell->entity_num_vertices[cell->dim - 1];
}

static void build(IrkMshFile *file, bool probe, IrkGmsh *mesh) {
  irk_msh_parse(file, probe);
  const IrkMshType *type = file->in.failed ? NULL : irk_msh_cell_type(file);
  if (!type) return;
  describe_cells(type, mesh);
  mesh->periodic = file->periodic;
  if (probe) return;
  irk_msh_number_nodes(file, mesh);
  irk_msh_connect(file, mesh);
  irk_msh_complete_cells(&file->in, type, mesh);
}

/* A host program may have chosen a locale whose decimal point is a comma. */
static void build_in_c_locale(IrkMshFile *file, bool probe, IrkGmsh *mesh) {
  const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), former = uselocale(plain);
  build(file, probe, mesh);
  uselocale(former);
  if (plain) freelocale(plain);
}

static bool refuse(const char *name, int cause, IrkGmshError *error) {
  IrkScanner in = {.name = name, .error = error};
  if (cause == EFBIG) return irk_scan_fail(&in, NULL, "the file is larger than the limit of 2 GiB");
  return irk_scan_fail(&in, NULL, "cannot read the mesh: %s", strerror(cause));
}

/* Only UTF-16 is converted as a whole: other files may be binary, and are scanned as they are. */
static bool parse(const char *name, const char *bytes, size_t length, bool probe, IrkGmsh *mesh,
                  IrkGmshError *error) {
  IrkBytes converted = {0};
  if (irk_is_utf16(bytes, length)) {
    if (irk_decode_text(bytes, length, &converted) != 0) return refuse(name, ENOMEM, error);
    bytes = converted.bytes;
    length = converted.length;
  }
  const size_t mark = length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
  IrkMshFile file = {
      .in = {.name = name, .begin = bytes, .at = bytes + mark, .end = bytes + length}};
  file.in.error = error;
  if (length > IRK_GMSH_MAX_BYTES)
    file.in.failed = !refuse(name, EFBIG, error);
  else
    build_in_c_locale(&file, probe, mesh);
  free(file.nodes.items);
  free(file.elements.items);
  free(file.element_nodes.items);
  free(file.physicals.items);
  free(file.names.items);
  free(file.entities.items);
  free(converted.bytes);
  if (file.in.failed) irk_gmsh_destroy(mesh);
  return !file.in.failed;
}

static bool read_and_parse(const char *path, bool probe, IrkGmsh *mesh, IrkGmshError *error) {
  *mesh = (IrkGmsh){0};
  IrkBytes contents;
  const int cause = irk_read_file(path, IRK_GMSH_MAX_BYTES, &contents);
  if (cause) return refuse(path, cause, error);
  const bool parsed = parse(path, contents.bytes, contents.length, probe, mesh, error);
  free(contents.bytes);
  return parsed;
}

bool irk_gmsh_parse(const char *name, const char *bytes, size_t length, IrkGmsh *mesh,
                    IrkGmshError *error) {
  *mesh = (IrkGmsh){0};
  return parse(name, length ? bytes : "", length, false, mesh, error);
}

bool irk_gmsh_read(const char *path, IrkGmsh *mesh, IrkGmshError *error) {
  return read_and_parse(path, false, mesh, error);
}

bool irk_gmsh_probe(const char *path, IrkCellType *cell, int *order, IrkGmshError *error) {
  IrkGmsh mesh;
  if (!read_and_parse(path, true, &mesh, error)) return false;
  *cell = mesh.cell;
  *order = mesh.order;
  return true;
}

static void destroy_groups(IrkGmshGroups groups) {
  for (int n = 0; n < groups.count; n++) {
    free(groups.list[n].name);
    free(groups.list[n].members);
  }
  free(groups.list);
}

void irk_gmsh_destroy(IrkGmsh *mesh) {
  free(mesh->coordinates);
  free(mesh->cells);
  free(mesh->facets);
  destroy_groups(mesh->cell_groups);
  destroy_groups(mesh->facet_groups);
  *mesh = (IrkGmsh){0};
}
