/* The sections of MSH 2.2 and 4.1. In version 2 an element carries one physical group and is listed
 * again for each other; in version 4 it belongs to an entity, which carries the groups. */
#include "common/gmsh/file.h"

#include <stdlib.h>

int irk_msh_compare_ids(const void *a, const void *b) {
  const IrkMshId *first = a, *second = b;
  if (first->dim != second->dim) return first->dim < second->dim ? -1 : 1;
  return (first->tag > second->tag) - (first->tag < second->tag);
}

static void parse_format(IrkMshFile *file) {
  IrkScanner *in = &file->in;
  const double version = irk_scan_real(in);
  if (!(version >= 2 && version <= 2.2) && version != 4.1)
    irk_scan_fail(in, in->token, "MSH version %g is not supported: save as 4.1 or 2.2", version);
  file->version = version < 3 ? 2 : 4;
  const int binary = irk_scan_int(in);
  in->size_bytes = irk_scan_int(in);
  if (binary != 0 && binary != 1)
    irk_scan_fail(in, in->token, "file type %d is neither ASCII (0) nor binary (1)", binary);
  if (binary != 1) return;
  if (in->size_bytes != 8 && !(in->size_bytes == 4 && file->version == 4))
    irk_scan_fail(in, in->token, "a data size of %d is not supported", in->size_bytes);
  in->binary = true;
  in->big_endian = false;
  irk_scan_begin_binary(in);
  const int one = irk_scan_int(in);
  in->big_endian = one == 1 << 24;
  if (one != 1 && !in->big_endian)
    irk_scan_fail(in, NULL, "the binary data is damaged, perhaps by a text editor");
}

static void parse_names(IrkMshFile *file) {
  IrkScanner *in = &file->in;
  const int count = irk_scan_count(in, irk_scan_int(in), "names");
  for (int n = 0; n < count && !in->failed; n++) {
    IrkMshName name;
    name.id.dim = irk_scan_int(in);
    name.id.tag = abs(irk_scan_int(in));
    const IrkWord line = irk_scan_line(in);
    const bool quoted = line.length >= 2 && line.text[0] == '"';
    if (!quoted || line.text[line.length - 1] != '"')
      irk_scan_fail(in, in->token, "the name of physical group %d is not in straight double quotes",
                    name.id.tag);
    name.text = (IrkWord){line.text + quoted, line.length - 2};
    IRK_APPEND(in, file->names, name);
  }
}

/* A sign only asks for the opposite orientation, and 0 stands for no group. */
static void add_group(IrkMshFile *file, IrkMshTags *groups, int number) {
  if (number != 0) IRK_APPEND(&file->in, file->physicals, abs(number));
  groups->count = file->physicals.count - groups->first;
}

static void skip_reals(IrkScanner *in, int count) {
  for (int n = 0; n < count && !in->failed; n++) irk_scan_real(in);
}

static void skip_ints(IrkScanner *in, int count) {
  for (int n = 0; n < count && !in->failed; n++) irk_scan_int(in);
}

static int count_of(IrkScanner *in, const char *things) {
  return irk_scan_count(in, irk_scan_size(in), things);
}

static void parse_point(IrkScanner *in, IrkMshNode *node) {
  for (int axis = 0; axis < 3; axis++) node->x[axis] = irk_scan_real(in);
}

static void parse_nodes_2(IrkMshFile *file, bool parametric) {
  IrkScanner *in = &file->in;
  const int count = count_of(in, "nodes");
  irk_scan_begin_binary(in);
  for (int n = 0; n < count && !in->failed; n++) {
    IrkMshNode node = {.tag = irk_scan_int(in)};
    parse_point(in, &node);
    IRK_APPEND(in, file->nodes, node);
    if (!parametric) continue;
    const int dim = irk_scan_int(in);
    skip_ints(in, 1);
    skip_reals(in, dim < 3 ? dim : 0);
  }
}

static void add_element(IrkMshFile *file, IrkMshElement element) {
  IrkScanner *in = &file->in;
  if (!element.type) return;
  element.place = in->token;
  element.first_node = file->element_nodes.count;
  for (int n = 0; n < element.type->num_nodes; n++) {
    const int64_t tag = file->version == 2 ? irk_scan_int(in) : irk_scan_size(in);
    IRK_APPEND(in, file->element_nodes, tag);
  }
  IRK_APPEND(in, file->elements, element);
}

/* Binary files give the type and the number of tags once for a run of elements. */
static void parse_elements_2(IrkMshFile *file) {
  IrkScanner *in = &file->in;
  const int count = count_of(in, "elements");
  irk_scan_begin_binary(in);
  const IrkMshType *type = NULL;
  int left_in_run = 0, num_tags = 0;
  for (int n = 0; n < count && !in->failed; n++) {
    while (in->binary && left_in_run == 0 && !in->failed) {
      type = irk_msh_type(in, irk_scan_int(in));
      left_in_run = irk_scan_count(in, irk_scan_int(in), "elements");
      num_tags = irk_scan_count(in, irk_scan_int(in), "tags");
    }
    left_in_run--;
    IrkMshElement element = {.tag = irk_scan_int(in), .groups.first = file->physicals.count};
    if (!in->binary) {
      type = irk_msh_type(in, irk_scan_int(in));
      num_tags = irk_scan_count(in, irk_scan_int(in), "tags");
    }
    element.type = type;
    if (num_tags > 0) add_group(file, &element.groups, irk_scan_int(in));
    skip_ints(in, num_tags - 1);
    add_element(file, element);
  }
}

static void parse_entity(IrkMshFile *file, int dim, bool partitioned) {
  IrkScanner *in = &file->in;
  IrkMshEntity entity = {.id = {dim, irk_scan_int(in)}, .groups.first = file->physicals.count};
  int parent_dim = dim;
  if (partitioned) {
    parent_dim = irk_scan_int(in);
    skip_ints(in, 1);
    skip_ints(in, count_of(in, "partitions"));
  }
  skip_reals(in, dim == 0 ? 3 : 6); /* its bounding box */
  const int num_groups = count_of(in, "physical groups");
  if (num_groups > IRK_GMSH_MAX_GROUPS_OF_ENTITY)
    irk_scan_fail(in, in->token, "entity %d is in %d physical groups, and the limit is %d",
                  entity.id.tag, num_groups, IRK_GMSH_MAX_GROUPS_OF_ENTITY);
  for (int n = 0; n < num_groups && !in->failed; n++)
    add_group(file, &entity.groups, irk_scan_int(in));
  if (dim > 0) skip_ints(in, count_of(in, "bounding entities"));
  /* A border between partitions has the groups of the region that it cuts. */
  if (parent_dim == dim) IRK_APPEND(in, file->entities, entity);
}

static void parse_entities(IrkMshFile *file, bool partitioned) {
  IrkScanner *in = &file->in;
  irk_scan_begin_binary(in);
  if (partitioned) {
    irk_scan_size(in);
    const int num_ghosts = count_of(in, "ghost entities");
    for (int n = 0; n < num_ghosts && !in->failed; n++) skip_ints(in, 2);
  }
  int counts[4];
  for (int dim = 0; dim < 4; dim++) counts[dim] = count_of(in, "entities");
  for (int dim = 0; dim < 4; dim++)
    for (int n = 0; n < counts[dim] && !in->failed; n++) parse_entity(file, dim, partitioned);
}

static int parse_node_block(IrkMshFile *file) {
  IrkScanner *in = &file->in;
  const int dim = irk_scan_int(in);
  skip_ints(in, 1);
  const bool parametric = irk_scan_int(in);
  const int count = count_of(in, "nodes"), first = file->nodes.count;
  for (int n = 0; n < count && !in->failed; n++) {
    const IrkMshNode node = {.tag = irk_scan_size(in)};
    IRK_APPEND(in, file->nodes, node);
  }
  for (int n = first; n < file->nodes.count && !in->failed; n++) {
    parse_point(in, &file->nodes.items[n]);
    if (parametric) skip_reals(in, dim);
  }
  return count;
}

static int parse_element_block(IrkMshFile *file) {
  IrkScanner *in = &file->in;
  IrkMshId id;
  id.dim = irk_scan_int(in);
  id.tag = irk_scan_int(in);
  IrkMshElement element = {.type = irk_msh_type(in, irk_scan_int(in))};
  const int count = count_of(in, "elements");
  if (file->entities.count > 0) {
    const IrkMshEntity *entity = bsearch(&id, file->entities.items, (size_t)file->entities.count,
                                         sizeof *entity, irk_msh_compare_ids);
    if (entity) element.groups = entity->groups;
  }
  for (int n = 0; n < count && !in->failed; n++) {
    element.tag = irk_scan_size(in);
    add_element(file, element);
  }
  return count;
}

static void parse_blocks(IrkMshFile *file, const char *things, int (*parse_block)(IrkMshFile *)) {
  IrkScanner *in = &file->in;
  irk_scan_begin_binary(in);
  const int num_blocks = count_of(in, "blocks"), claimed = count_of(in, things);
  const char *place = in->token;
  irk_scan_size(in); /* the lowest and the highest tag */
  irk_scan_size(in);
  int64_t count = 0;
  for (int n = 0; n < num_blocks && !in->failed; n++) count += parse_block(file);
  if (count != claimed)
    irk_scan_fail(in, place, "the file claims %d %s, but has %lld", claimed, things,
                  (long long)count);
}

static void parse_elements_4(IrkMshFile *file) {
  if (file->elements.count == 0 && file->entities.count > 0)
    qsort(file->entities.items, (size_t)file->entities.count, sizeof *file->entities.items,
          irk_msh_compare_ids);
  parse_blocks(file, "elements", parse_element_block);
}

/* Returns false for a section that says nothing about the mesh. */
static bool parse_section(IrkMshFile *file, IrkWord section) {
  const bool partitioned = irk_word_is(section, "$PartitionedEntities");
  const bool parametric = irk_word_is(section, "$ParametricNodes");
  const bool entities = partitioned || irk_word_is(section, "$Entities");
  const bool nodes = parametric || irk_word_is(section, "$Nodes");
  const bool elements = irk_word_is(section, "$Elements");
  if (irk_word_is(section, "$MeshFormat"))
    parse_format(file);
  else if (irk_word_is(section, "$PhysicalNames"))
    parse_names(file);
  else if (file->version == 2 && nodes)
    parse_nodes_2(file, parametric);
  else if (file->version == 2 && elements)
    parse_elements_2(file);
  else if (file->version == 4 && entities && file->elements.count > 0)
    irk_scan_fail(&file->in, section.text, "the entities must come before the elements");
  else if (file->version == 4 && entities)
    parse_entities(file, partitioned);
  else if (file->version == 4 && nodes)
    parse_blocks(file, "nodes", parse_node_block);
  else if (file->version == 4 && elements)
    parse_elements_4(file);
  else
    return false;
  return true;
}

void irk_msh_parse(IrkMshFile *file, bool skip_nodes) {
  IrkScanner *in = &file->in;
  for (IrkWord word; (word = irk_scan_word(in)).length > 0;) {
    if (word.text[0] != '$') { /* Gmsh too passes over text between sections */
      irk_scan_line(in);
      continue;
    }
    if (irk_word_is(word, "$NOD"))
      irk_scan_fail(in, word.text, "MSH version 1 is not supported: save as 4.1 or 2.2");
    if (irk_word_is(word, "$Periodic")) file->periodic = true;
    if (!(skip_nodes && irk_word_is(word, "$Nodes")) && parse_section(file, word))
      irk_scan_end_section(in, word);
    else if (file->version || irk_word_is(word, "$Comments"))
      irk_scan_skip_section(in, word);
  }
  if (!file->version)
    irk_scan_fail(in, NULL, "%s",
                  in->begin == in->end ? "the file is empty"
                                       : "this is not a Gmsh mesh, for it has no $MeshFormat; "
                                         "Gmsh makes a .msh file from a .geo file");
}
