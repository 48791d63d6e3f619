/* How element kernels are called. Nothing here depends on PETSc, MPI or the SIMD width.
 *
 * Reference cells are the unit simplex and [0, 1]^d, with the entity numbering of UFC and Basix.
 * A simplex lists its vertices by rising global number, and neighbouring quadrilaterals run along
 * their common edge in the same direction, so det J takes either sign. Hexahedra lie anyhow.
 *
 * A cell's dofs come field by field; within a field, node by node in the order of the entities
 * that own them; within a node, copy by copy (a vector space has one copy an axis). An interior
 * facet's dofs are those of its "+" cell and then those of its "-" cell.
 *
 * In a vector, the copies at a node have consecutive numbers, and stages are interleaved: entry
 * [dof * num_stages + stage]. */
#ifndef IRK_KERNEL_H
#define IRK_KERNEL_H

/** Cells, or facets that all lie alike in their cells. */
typedef struct {
  int count;
  const int *cells[2]; /* the "+" and the "-" cell of each; NULL stands for 0, 1, 2, ... */
  int facets[2];       /* the facet's number in those cells */
  /* Between hexahedra, how the facet's point (a, b) in "+" is found in "-": if bit 0 is set, swap
   * a and b; then bit 1 reflects the first coordinate and bit 2 the second. A facet's coordinates
   * are the cell's other two, in rising order. Zero for all other cells. */
  int orientation;
} IrkEntities;

/** The mesh and the coefficients, as flat arrays. */
typedef struct {
  const double *values;       /* the model's scalars, by slot */
  const double *coordinates;  /* [cell][node][axis]; nodes as the dofs of CG1, or CG2 if curved */
  const double *vertex_sizes; /* [cell][vertex]: a length that all cells at a vertex agree on */
  const int *const *dofs;     /* by space: [cell][cell dof] */
  const double *const *functions; /* by function: [dof] */
} IrkData;

/** One instant. Kernels read t and the unknown here, never in IrkData. */
typedef struct {
  double t;
  const double *u;    /* [dof] */
  const double *rate; /* [dof]: Dt u; may be NULL where the kernel does not read it */
} IrkState;

/** All stages of one step; IrkSystem gives the equations. */
typedef struct {
  double t, dt;
  const double *times; /* [stage] */
  const double *u;     /* [dof]: what the stages start from */
  const double *w;     /* [dof][stage]: the unknowns */
} IrkStages;

/** The cell dofs first, first + stride, ... */
typedef struct {
  int first, stride, count;
} IrkRun;

typedef struct {
  IrkRun rows, columns;
} IrkBlock;

/** A piece of the element matrices of a few consecutive entities. */
typedef struct {
  int first, count;      /* positions in the IrkEntities */
  int block;             /* which of the kernel's blocks */
  int first_row;         /* the piece holds rows first_row, ... of that block's run, */
  int num_rows;          /* this many of them, and all its columns */
  int pitch;             /* at least count */
  const double *entries; /* [row][column][pitch] */
} IrkPiece;

/** Receives each entry of each nonzero block once. */
typedef struct {
  void (*take)(void *context, const IrkPiece *piece);
  void *context;
} IrkSink;

/** A functional adds to out[0] and a linear form to out[dof]. An interpolant writes
 *  out[entity][copy][point][jet entry], for the points and jets that IrkElement describes. */
typedef void IrkFormKernel(const IrkData *data, const IrkEntities *entities, const IrkState *state,
                           double *out);

/** Adds the stage residual to r[dof][stage]. */
typedef void IrkResidualKernel(const IrkData *data, const IrkEntities *entities,
                               const IrkStages *stages, double *r);

/** y += J z, for the exact Jacobian of the stage residual; z and y are [dof][stage]. */
typedef void IrkActionKernel(const IrkData *data, const IrkEntities *entities,
                             const IrkStages *stages, const double *z, double *y);

/** Hands one single-stage matrix to the sink. */
typedef void IrkMatrixKernel(const IrkData *data, const IrkEntities *entities,
                             const IrkState *state, const IrkSink *sink);

/** The weights of a pencil: y_i += sum_j mass[i][j] (M + G) z_j + stiffness K z_i. */
typedef struct {
  const float *mass; /* [stage][stage] */
  float stiffness;
} IrkPencil;

enum { IRK_PENCIL_SLACK = 3 };

/** Applies a pencil, frozen at one state, in single precision. z and y are [dof][stage], followed
 * by IRK_PENCIL_SLACK spare entries. */
typedef void IrkPencilKernel(const IrkData *data, const IrkEntities *entities,
                             const IrkState *state, const IrkPencil *pencil, const float *z,
                             float *y);

#endif
