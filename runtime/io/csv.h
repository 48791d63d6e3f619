/* A history as a CSV file that grows by whole rows. Needs no PETSc.
 * Functions return 0 or an errno value. */
#ifndef IRK_IO_CSV_H
#define IRK_IO_CSV_H

#include "io/history.h"

/** Replaces the file, whole or not at all, by the history so far. The caller closes `*stream`. */
int irk_csv_open(const char *path, const IrkHistory *history, FILE **stream);

/** Adds the history's last row, and flushes it. */
int irk_csv_append(FILE *stream, const IrkHistory *history);

#endif
