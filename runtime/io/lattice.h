/* The equispaced nodes of VTK's Lagrange cells, in VTK's order. Needs no PETSc. */
#ifndef IRK_IO_LATTICE_H
#define IRK_IO_LATTICE_H

#include <irk/descriptor.h>

/** The reference point index / degree. */
typedef struct {
  int index[3];
} IrkLatticeNode;

int irk_lattice_size(IrkCellType cell, int degree);

/** Fills irk_lattice_size nodes. Hexahedra are ordered as files of version 1.0 have them. */
void irk_lattice_nodes(IrkCellType cell, int degree, IrkLatticeNode *nodes);

/** VTK's number for the cell: a plain one at degree 1, and a Lagrange cell above. */
int irk_lattice_vtk_type(IrkCellType cell, int degree);

#endif
