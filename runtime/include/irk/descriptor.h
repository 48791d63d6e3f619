/* All that the runtime learns of a model. irkc emits one constant IrkModel; users never fill one.
 * Matrices are stored by rows. A "slot" is an index into the model's array of run-time scalars. */
#ifndef IRK_DESCRIPTOR_H
#define IRK_DESCRIPTOR_H

#include <irk/kernel.h>
#include <stdbool.h>

/** Raised whenever a struct here or in kernel.h changes; the runtime refuses any other. */
#define IRK_DESCRIPTOR_VERSION 1

/* ---- Meshes ---- */

typedef enum {
  IRK_INTERVAL,
  IRK_TRIANGLE,
  IRK_QUADRILATERAL,
  IRK_TETRAHEDRON,
  IRK_HEXAHEDRON
} IrkCellType;

/** What the kernels assume of every cell. */
typedef enum {
  IRK_GEOMETRY_ALIGNED,  /* a rectangle or brick whose reference axis i lies along x_i */
  IRK_GEOMETRY_STRAIGHT, /* affine or multilinear in its vertices */
  IRK_GEOMETRY_CURVED    /* quadratic: P2 or Q2 */
} IrkGeometry;

typedef enum { IRK_DIAGONAL_LEFT, IRK_DIAGONAL_RIGHT, IRK_DIAGONAL_CROSSED } IrkDiagonal;

typedef struct {
  const char *name; /* NULL: the marker goes by number */
  int number;
} IrkMarker;

/** The union of some markers. None means all cells, the whole boundary or all interior facets. */
typedef struct {
  int count;
  const IrkMarker *list;
  const char *where; /* "file:line:column", for messages */
} IrkMarkers;

/** Where a vertex that refinement creates on a marked facet goes. */
typedef struct {
  IrkMarkers markers;
  void (*move)(const double *values, const double *x, double *moved);
} IrkSnap;

typedef struct {
  IrkCellType cell;
  IrkGeometry geometry;
  const char *path;                   /* a Gmsh file; NULL for a box */
  int count_slots[3];                 /* a box's cells along each axis, */
  int lower_slots[3], upper_slots[3]; /* and its corners */
  bool periodic[3];
  IrkDiagonal diagonal;
  int refinements_slot; /* of the MeshHierarchy; -1 without one */
  int level;            /* the index into the hierarchy: -1 is the finest */
  int num_snaps;
  const IrkSnap *snaps;
  const char *where;
} IrkMeshSpec;

/* ---- Elements and spaces ---- */

typedef enum { IRK_MAP_IDENTITY, IRK_MAP_CONTRAVARIANT, IRK_MAP_COVARIANT } IrkMap;
typedef enum { IRK_L2, IRK_H1, IRK_HDIV, IRK_HCURL, IRK_H2 } IrkSobolev;

/** reference functional += weight * (entry of the pulled-back function's jet at a point) */
typedef struct {
  int functional, point, entry;
  double weight;
} IrkDualTerm;

/** A finite element. On a cell, basis function i is sum_j basis_matrix[i][j] times the mapped
 *  reference function j, and dof i is sum_j dual_matrix[i][j] times reference functional j. */
typedef struct {
  const char *family;
  IrkCellType cell;
  int degree;
  IrkSobolev sobolev;
  IrkMap map;     /* contravariant: J v / det J; covariant: J^-T v */
  int value_size; /* 1, or the dimension */
  int num_dofs;
  /* Dofs on each vertex, edge, face and volume. Those inside an edge or a face of a hexahedron form
   * a lattice, first coordinate fastest, that the entity's symmetries permute. */
  int entity_dofs[4];

  /* The reference functions in Bernstein polynomials of degree span_degree (along each axis, on
   * quadrilaterals and hexahedra): [function][component][polynomial]. If lattice is set, they are
   * products of functions of one variable, and coefficients holds those: [degree + 1][degree + 1].
   * Function i is then the product at position lattice[i], first axis fastest. */
  int num_functions, span_degree;
  const double *coefficients;
  const int *lattice;

  /* The num_dofs reference functionals. A jet lists, component by component, the derivatives up to
   * jet_order in graded order: 1, x, y, xx, xy, yy. */
  int num_points, jet_order, jet_size, num_terms;
  const double *points; /* [point][axis] */
  const IrkDualTerm *terms;

  /* Fills the two matrices from one cell's rows of IrkData; NULL if both are the identity. */
  void (*cell_matrices)(const double *coordinates, const double *vertex_sizes, double *basis_matrix,
                        double *dual_matrix);
} IrkElement;

/** A field's components are numbered copy * value_size + the element's component. */
typedef struct {
  const IrkElement *element;
  int copies;
  int rank, shape[2]; /* of its value */
} IrkField;

typedef struct {
  int num_fields;
  const IrkField *fields;
} IrkSpaceSpec;

typedef struct {
  const char *name;               /* name=, or the variable that it was first bound to; or NULL */
  const char *const *field_names; /* one a field, distinct, never NULL */
  int space;
} IrkFunctionSpec;

/** A field of a space, or one copy of it. */
typedef struct {
  int field;
  int copy; /* -1: all */
} IrkPart;

/* ---- Forms and systems ---- */

typedef enum { IRK_CELLS, IRK_EXTERIOR_FACETS, IRK_INTERIOR_FACETS } IrkMeasure;

typedef struct {
  IrkMeasure measure;
  IrkMarkers markers;
} IrkDomain;

typedef struct {
  IrkDomain domain;
  IrkFormKernel *kernel;
} IrkIntegral;

/** A functional, or a linear form on the unknown's space. */
typedef struct {
  int num_integrals;
  const IrkIntegral *integrals;
} IrkForm;

/** M = dF/d(Dt u), K = dF/du and G = dg/du, for F and g as in IrkSystem. */
typedef enum { IRK_MASS, IRK_STIFFNESS, IRK_STORAGE, IRK_NUM_MATRICES } IrkMatrixKind;

/** What a matrix changes with, besides Constants and coefficient Functions. */
enum { IRK_VARIES_WITH_STATE = 1, IRK_VARIES_WITH_TIME = 2, IRK_VARIES_WITH_STEP = 4 };

typedef struct {
  IrkMatrixKernel *kernel; /* NULL if the matrix is zero */
  int num_blocks;
  const IrkBlock *blocks; /* one for each pair of copies (and sides) that is coupled */
} IrkMatrixSpec;

/** Adds amplitude(t) times a linear form to F. The form reads neither t, dt nor the unknown. */
typedef struct {
  double (*amplitude)(const double *values, double t);
  IrkFormKernel *shape;
} IrkProduct;

typedef struct {
  IrkDomain domain;
  int num_products; /* if there are any, they stand for the whole integral: it has no kernels */
  const IrkProduct *products;
  IrkResidualKernel *residual;
  IrkActionKernel *action; /* NULL if the integral does not depend on the unknown */
  IrkPencilKernel *pencil; /* see IrkSystem.has_pencil */
  IrkMatrixSpec matrices[IRK_NUM_MATRICES];
} IrkSystemIntegral;

/** What a field's own equation holds of that field. */
typedef struct {
  bool differential; /* its Dt occurs in some equation */
  bool has_diagonal; /* false for a Lagrange multiplier, such as a pressure */
  int order;         /* in space: 0 for reaction, 1 for transport, 2 for diffusion, 4 for bending */
} IrkFieldTraits;

/** Equations for s stage unknowns w. With F_k = F(times[k], U_k, R_k):
 *
 *    derivatives:  U = u + dt B w,  R = C w,             r_i = F_i
 *    values:       U = w,           R = C (w - u) / dt,  r_i = sum_k dt L_ik F_k + N_ik (g_k - g_0)
 *
 *  where g_k = g(times[k], U_k) and g_0 = g(t, u) are the terms whose Dt is differenced. Either way
 *
 *    J_ij = sum_k L_ik (C_kj M_k + dt B_kj K_k) + N_ij G_j,
 *
 *  and with the three matrices frozen at one state, J = P (x) (M + G) + dt Q (x) K, where Q = A1
 *  and P = A2^-1 for the splitting A = A1 A2. A stage of a triangular or IMEX tableau is such a
 *  system with s = 1 and P = Q = 1, called with a_ii dt for dt. So is a projection, whose F is
 *  (R - e, v): w is the answer, u is not read, and the model's unknown is an ordinary Function. */
typedef struct {
  int space;
  int num_stages;
  bool solves_for_values;
  const double *B, *C, *L, *N, *P, *Q; /* s x s; none is NULL */
  int num_integrals;
  const IrkSystemIntegral *integrals;
  unsigned varies[IRK_NUM_MATRICES];
  bool linear;                  /* the residual is affine in w */
  bool symmetric;               /* M, K and G are */
  bool has_pencil;              /* each action has a pencil, which should beat a stored matrix */
  const IrkFieldTraits *traits; /* by field */
} IrkSystem;

/* ---- What the model does outside the stepper ---- */

typedef enum {
  IRK_COMPUTE,     /* values[slot] = compute(values) */
  IRK_BUILD_MESH,  /* once, before any of the following */
  IRK_INTERPOLATE, /* function's part = the element's dofs of the interpolant; NULL means zero */
  IRK_PROJECT,     /* function's part = the solution of system, whose space is that part alone */
  IRK_ASSEMBLE,    /* values[slot] = form */
  IRK_EVALUATE     /* values[slot] = a component of function's field, at a point */
} IrkActionKind;

/** Kernels of actions take the IrkState {values[time_slot], the unknown Function, NULL}. An action
 *  may read the Function that it writes. */
typedef struct {
  IrkActionKind kind;
  int slot;
  int function;
  IrkPart part;
  double (*compute)(const double *values); /* NULL: the value is number */
  double number;
  bool defines; /* a Constant's first value, which a user's setting replaces */
  int num_reads;
  const int *reads; /* the slots that compute reads, or that hold the point */
  int component;
  IrkFormKernel *interpolant;
  const IrkSystem *system;
  IrkForm form;
  const char *where;
} IrkAction;

typedef struct {
  int count;
  const IrkAction *list;
} IrkActions;

/** A Constant bound to a name at top level; its entries fill consecutive slots. */
typedef struct {
  const char *name;
  int slot, size;
} IrkConstant;

typedef struct {
  const char *name;
  int slot;
} IrkMonitor;

typedef struct {
  const char *name;
  int function, field;
} IrkOutputField;

/** An expression to be written is interpolated into a discontinuous Function by `refresh`. */
typedef struct {
  const char *path;
  int every;
  IrkActions refresh;
  int num_fields;
  const IrkOutputField *fields;
} IrkOutput;

/* ---- The stepper ---- */

/** An IMEX pair counts its first stage, which is u itself. */
typedef struct {
  const char *name;
  int num_stages, order;
  const double *A, *b, *c;
  const double *A_explicit, *b_explicit; /* NULL unless IMEX */
  bool collocation, stiffly_accurate;
} IrkTableau;

typedef enum {
  IRK_STAGE_DERIV,
  IRK_STAGE_VALUE,
  IRK_STAGE_DIRK,
  IRK_STAGE_EXPLICIT,
  IRK_STAGE_IMEX
} IrkStageType;

typedef enum { IRK_SPLIT_AI, IRK_SPLIT_IA } IrkSplitting;
typedef enum { IRK_BC_DAE, IRK_BC_ODE } IrkConditionType;

/** Dirichlet data d. Later conditions win. */
typedef struct {
  IrkPart part;
  IrkMarkers markers;
  IrkFormKernel *value; /* an interpolant of d; NULL means zero */
  IrkFormKernel *rate;  /* of Dt d; NULL if it is zero or no rule of this stepper reads it */
  bool varies;          /* with t, dt or the unknown */
} IrkCondition;

/** A PETSc option without its dash; value is NULL for a flag. */
typedef struct {
  const char *key, *value;
} IrkOption;

typedef struct {
  int count;
  const IrkOption *list;
} IrkOptions;

/** Slots; -1 where the model gives none. */
typedef struct {
  bool enabled;
  int rtol_slot, atol_slot, dtmin_slot, dtmax_slot;
} IrkAdaptivity;

typedef struct {
  IrkTableau tableau;
  IrkStageType stage_type;
  IrkSplitting splitting;
  IrkConditionType condition_type;
  int unknown; /* a function */
  int time_slot, step_slot;
  const IrkSystem *stages;
  /* g(times[0], w) - g(t, u), a value system with F = 0. Set for IMEX, and for stage values that
   * difference a g, unless the last stage is the new solution. */
  const IrkSystem *update;
  IrkForm implicit_part; /* the F of `stages` as a linear form; set if `update` is, or for IMEX */
  IrkForm explicit_part; /* IMEX only */
  IrkForm whole;         /* the model's F, all Dt by the chain rule; set if adaptive */
  int num_conditions;
  const IrkCondition *conditions;
  int num_null_fields;
  const int *null_fields; /* known only up to a constant */
  IrkOptions solver_options, update_options;
  IrkAdaptivity adaptivity;
  int end_slot; /* -1 if the model never calls run */
  int num_report_times;
  const int *report_slots;
} IrkStepperSpec;

typedef struct IrkModel {
  int version; /* stays the first member */
  const char *name;
  int num_slots;
  int num_constants;
  const IrkConstant *constants;
  IrkMeshSpec mesh;
  int num_spaces;
  const IrkSpaceSpec *spaces;
  int num_functions;
  const IrkFunctionSpec *functions; /* all start at zero */
  IrkActions setup;                 /* run once, in order */
  IrkActions observe;               /* run before the monitors' slots are read */
  int num_monitors;
  const IrkMonitor *monitors;
  int num_outputs;
  const IrkOutput *outputs;
  IrkStepperSpec stepper;
} IrkModel;

/** The whole of a stand-alone program; returns its exit status. */
int irk_main(const IrkModel *model, int argc, char **argv);

#endif
