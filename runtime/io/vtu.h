/* VTK's XML format for an unstructured grid, with its arrays in base64. Needs no PETSc. */
#ifndef IRK_IO_VTU_H
#define IRK_IO_VTU_H

#include <stdint.h>
#include <stdio.h>

typedef struct {
  const char *name;
  int width;
  double *values; /* [point][width] */
} IrkVtuArray;

/** Cells of one kind, and values at their points. */
typedef struct {
  int64_t num_points, num_cells;
  int cell_type, nodes_per_cell;
  double *points;        /* [point][3] */
  int64_t *connectivity; /* [cell][node] */
  int num_arrays;
  IrkVtuArray *arrays;
} IrkVtu;

/** Failures stay in the stream, for its owner to find. */
void irk_vtu_write(const IrkVtu *vtu, double time, FILE *stream);

#endif
