#include "io/history.h"

#include "io/text.h"

#include <stdlib.h>

const char *irk_history_heading(const IrkHistory *history, int column) {
  if (column == IRK_COLUMN_STEP) return "step";
  if (column == IRK_COLUMN_TIME) return "t";
  return history->monitors[column - IRK_COLUMN_MONITORS].name;
}

double *irk_history_add_row(IrkHistory *history) {
  if (history->num_rows == history->capacity) {
    const size_t capacity = 2 * history->capacity + 64;
    double *rows = realloc(history->rows, capacity * irk_history_width(history) * sizeof *rows);
    if (!rows) return NULL;
    history->rows = rows;
    history->capacity = capacity;
  }
  return irk_history_row(history, history->num_rows++);
}

void irk_history_destroy(IrkHistory *history) {
  free(history->rows);
  *history = (IrkHistory){0};
}

static int column_width(const IrkHistory *history, int column) {
  enum { STEP_WIDTH = 6, TIME_WIDTH = 13, MONITOR_WIDTH = 16 };
  if (column == IRK_COLUMN_STEP) return STEP_WIDTH;
  if (column == IRK_COLUMN_TIME) return TIME_WIDTH;
  const int heading = irk_text_width(irk_history_heading(history, column));
  return heading < MONITOR_WIDTH ? MONITOR_WIDTH : heading + 1;
}

void irk_history_print_header(const IrkHistory *history, FILE *stream) {
  for (int column = 0; column < irk_history_width(history); column++) {
    const char *heading = irk_history_heading(history, column);
    const int padding = (column > 0) + column_width(history, column) - irk_text_width(heading);
    fprintf(stream, "%*s%s", padding, "", heading);
  }
  fputc('\n', stream);
}

void irk_history_print_row(const IrkHistory *history, size_t row, FILE *stream) {
  const double *values = irk_history_row(history, row);
  fprintf(stream, "%*.0f %*.8g", column_width(history, IRK_COLUMN_STEP), values[IRK_COLUMN_STEP],
          column_width(history, IRK_COLUMN_TIME), values[IRK_COLUMN_TIME]);
  for (int column = IRK_COLUMN_MONITORS; column < irk_history_width(history); column++)
    fprintf(stream, " %*.8e", column_width(history, column), values[column]);
  fputc('\n', stream);
}
