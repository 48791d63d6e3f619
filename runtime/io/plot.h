/* The monitors against time, as an SVG picture. Needs no PETSc. */
#ifndef IRK_IO_PLOT_H
#define IRK_IO_PLOT_H

#include "io/history.h"

/** Replaces the file, whole or not at all. Returns 0 or an errno value. */
int irk_plot_write(const char *path, const char *title, const IrkHistory *history);

#endif
