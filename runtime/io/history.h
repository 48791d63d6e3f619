/* The monitors' values over a run, and their form as a table. Needs no PETSc. */
#ifndef IRK_IO_HISTORY_H
#define IRK_IO_HISTORY_H

#include <irk/descriptor.h>
#include <stdio.h>

/** A row holds the step's number, the time, and then the monitors. */
enum { IRK_COLUMN_STEP, IRK_COLUMN_TIME, IRK_COLUMN_MONITORS };

/** Starts with the first two members set and the others zero. */
typedef struct {
  int num_monitors;
  const IrkMonitor *monitors; /* borrowed */
  size_t num_rows, capacity;
  double *rows;
} IrkHistory;

static inline int irk_history_width(const IrkHistory *history) {
  return IRK_COLUMN_MONITORS + history->num_monitors;
}

static inline double *irk_history_row(const IrkHistory *history, size_t row) {
  return history->rows + row * (size_t)irk_history_width(history);
}

const char *irk_history_heading(const IrkHistory *history, int column);

/** A new last row for the caller to fill; NULL if memory has run out. */
double *irk_history_add_row(IrkHistory *history);

void irk_history_destroy(IrkHistory *history);

/** Aligned columns, for people. */
void irk_history_print_header(const IrkHistory *history, FILE *stream);
void irk_history_print_row(const IrkHistory *history, size_t row, FILE *stream);

#endif
