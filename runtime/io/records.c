#include "io/records.h"

#include "common/cell.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const char RUN[] = "run/", ROW[] = "row/", MONITOR[] = "monitor/";

static void describe_space(const IrkSpaceSpec *space, char *text) {
  text[0] = '\0';
  for (int i = 0; i < space->num_fields; i++) {
    const IrkField *field = &space->fields[i];
    char copies[16] = "";
    if (field->copies > 1) snprintf(copies, sizeof copies, "^%d", field->copies);
    const size_t used = strlen(text);
    snprintf(text + used, IRK_DESCRIPTION_SIZE - used, "%s%s%d%s", i ? " x " : "",
             field->element->family, field->element->degree, copies);
  }
}

void irk_identity_describe(const IrkModel *model, long long num_cells, uint64_t fingerprint,
                           IrkIdentity *identity) {
  static const char *const stage_types[] = {[IRK_STAGE_DERIV] = "deriv",
                                            [IRK_STAGE_VALUE] = "value",
                                            [IRK_STAGE_DIRK] = "dirk",
                                            [IRK_STAGE_EXPLICIT] = "explicit",
                                            [IRK_STAGE_IMEX] = "dirkimex"};
  const IrkStepperSpec *stepper = &model->stepper;
  snprintf(identity->mesh, IRK_DESCRIPTION_SIZE, "%lld %s cells, fingerprint %016" PRIx64,
           num_cells, irk_cell(model->mesh.cell)->name, fingerprint);
  describe_space(&model->spaces[model->functions[stepper->unknown].space], identity->space);
  snprintf(identity->method, IRK_DESCRIPTION_SIZE, "%s, %s, %s", stepper->tableau.name,
           stage_types[stepper->stage_type], stepper->splitting == IRK_SPLIT_AI ? "AI" : "IA");
}

static const char *group_of(int column) { return column < IRK_COLUMN_MONITORS ? ROW : MONITOR; }

void irk_records_write(IrkArchiveWriter *writer, const IrkIdentity *identity,
                       const IrkHistory *history) {
  irk_archive_put_text(writer, RUN, "mesh", identity->mesh);
  irk_archive_put_text(writer, RUN, "space", identity->space);
  irk_archive_put_text(writer, RUN, "method", identity->method);
  for (int column = 0; column < irk_history_width(history); column++) {
    irk_archive_begin_numbers(writer, group_of(column), irk_history_heading(history, column),
                              history->num_rows);
    for (size_t row = 0; row < history->num_rows; row++)
      irk_archive_append(writer, 1, irk_history_row(history, row) + column);
  }
}

IrkArchive irk_records_head(IrkArchive archive) {
  IrkArchive head = {archive.bytes, 0};
  for (IrkRecord record = {0}; irk_archive_next(archive, "", &record); head.length = record.next)
    if (strncmp(record.name, IRK_GROUP_ARRAY, strlen(IRK_GROUP_ARRAY)) == 0) break;
  return head;
}

static bool is_finite(IrkArchive archive, const char *group) {
  for (IrkRecord record = {0}; irk_archive_next(archive, group, &record);)
    for (size_t i = 0; i < record.count; i++)
      if (!isfinite(record.numbers[i])) return false;
  return true;
}

/* Whether every record of the group holds this many numbers. */
static bool has_counts(IrkArchive archive, const char *group, size_t count) {
  for (IrkRecord record = {0}; irk_archive_next(archive, group, &record);)
    if (!record.numbers || record.count != count) return false;
  return true;
}

const char *irk_records_fault(IrkArchive archive) {
  const char *fault = irk_archive_fault(archive);
  if (fault) return fault;
  const IrkArchive head = irk_records_head(archive);
  const IrkRecord steps = irk_archive_find(head, ROW, "step");
  if (!irk_archive_find(head, RUN, "mesh").text || !irk_archive_find(head, RUN, "space").text ||
      !irk_archive_find(head, RUN, "method").text || !steps.numbers ||
      !irk_archive_find(head, ROW, "t").numbers)
    return "the checkpoint is damaged: a record is missing";
  if (!has_counts(head, ROW, steps.count) || !has_counts(head, MONITOR, steps.count) ||
      !has_counts(head, IRK_GROUP_STATE, 1))
    return "the checkpoint is damaged: a record has the wrong length";
  if (!is_finite(head, ROW) || !is_finite(head, IRK_GROUP_SETTING))
    return "the checkpoint is damaged: a number is not finite";
  return NULL;
}

void irk_records_read_identity(IrkArchive archive, IrkIdentity *identity) {
  const size_t size = IRK_DESCRIPTION_SIZE;
  snprintf(identity->mesh, size, "%s", irk_archive_find(archive, RUN, "mesh").text);
  snprintf(identity->space, size, "%s", irk_archive_find(archive, RUN, "space").text);
  snprintf(identity->method, size, "%s", irk_archive_find(archive, RUN, "method").text);
}

bool irk_records_read_history(IrkArchive archive, IrkHistory *history) {
  const size_t first = history->num_rows, count = irk_archive_find(archive, ROW, "step").count;
  for (size_t row = 0; row < count; row++)
    if (!irk_history_add_row(history)) return false;
  for (int column = 0; column < irk_history_width(history); column++) {
    const IrkRecord saved =
        irk_archive_find(archive, group_of(column), irk_history_heading(history, column));
    for (size_t row = 0; row < count; row++)
      irk_history_row(history, first + row)[column] = saved.numbers ? saved.numbers[row] : NAN;
  }
  return true;
}
