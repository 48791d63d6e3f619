/* A loop program. For each batch of cells:
 *
 *   gather the inputs' dofs, and evaluate the inputs at the points;
 *   for each pass, and each of its stages or rows:
 *     compute the outputs' values at the points, and integrate them against the basis.
 *
 * Each step of the pointwise part stands in the outermost loop that its schedule allows. */
#ifndef IRKC_KERNEL_KERNEL_H
#define IRKC_KERNEL_KERNEL_H

#include "kernel/schedule.h"
#include "stages/system.h"

/** A component and derivative of an operand's reference function. */
typedef struct {
  const Expr *symbol;
  const Expr *value; /* of an output: what multiplies the symbol in the integrand */
  bool constant;     /* it is held once, not for each point */
  int offset;        /* into the operand's array of point values */
} Entry;

/** One copy of one field, on one side: a function of one element. */
typedef struct {
  Symbol symbol; /* without derivatives; its component is the copy */
  const Element *element;
  int space, cell_dofs; /* the coordinates have neither */
  IrkRun dofs;          /* within its own cell */
  bool staged;
  bool factorised; /* it is contracted one axis at a time */
  int transform;   /* which of the kernel's; -1 if the basis is the mapped reference basis */
  int num_entries;
  Entry *entries;
  int size; /* of the array of point values */
} Operand;

typedef struct {
  int count;
  Operand *list;
} Operands;

/** An element's basis matrix on one side. */
typedef struct {
  const Element *element;
  Side side;
  const Expr **matrix;
} Transform;

/** An output's entry and an input's, as symbols. */
typedef struct {
  int output;
  const Expr *test, *input;
} Pair;

/** A matrix kernel has a pass for each test operand. It takes each basis function in turn for that
 *  input, and its outputs are then rows of the blocks. Other kernels have one pass, or none if
 *  their integrand vanishes on the reference cell. */
typedef struct {
  const Symbol *rows; /* that input's; NULL unless this is a matrix kernel */
  Operands outputs;
  ExprList values; /* the outputs' in order; or a functional's one; or an interpolant's jets */
  int num_pairs;   /* if there are any, it is preintegrated and the values are their coefficients */
  Pair *pairs;
} Pass;

typedef enum {
  KERNEL_FUNCTIONAL,
  KERNEL_LINEAR_FORM,
  KERNEL_INTERPOLANT,
  KERNEL_RESIDUAL,
  KERNEL_ACTION,
  KERNEL_PENCIL,
  KERNEL_MATRIX
} KernelKind;

typedef struct {
  KernelKind kind;
  IrkMeasure measure;
  Span span;
  const IrkSystem *system; /* NULL for forms and interpolants */
  bool differenced;
  int num_stages; /* that it loops over */
  Rule rule;      /* on the cell or on the reference facet */
  int jet_size;   /* of an interpolant */
  Places places;
  Operands inputs;
  int num_transforms;
  Transform *transforms;
  int num_passes;
  Pass *passes;
  Schedule schedule;
} Kernel;

/** A functional, or a linear form if the term has a test function. */
const Kernel *kernel_of_form(Pullback *p, const Term *term);

/** `values` has value_size expressions for each copy of the element. */
const Kernel *kernel_of_interpolant(Pullback *p, const Element *element, int copies,
                                    const Expr *const *values, Span span);

const Kernel *kernel_of_residual(Pullback *p, const IrkSystem *system, const Term *term);

/** The exact Jacobian's action, or the pencil's. NULL if the term is free of the unknown. */
const Kernel *kernel_of_action(Pullback *p, const IrkSystem *system, const Term *term,
                               KernelKind kind);

/** NULL if the term adds nothing to that matrix. */
const Kernel *kernel_of_matrix(Pullback *p, const Term *term, IrkMatrixKind kind);

/** The scope in which the outputs' values are used. */
unsigned kernel_innermost(const Kernel *kernel);

#endif
