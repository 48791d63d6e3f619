#include "direct/pencil_lu.h"

#include "base/eigenbasis.h"
#include "direct/gather.h"
#include "direct/lu.h"

#include <math.h>

/* A factorisation costs some solves for moving entries about, and one more for each so many
 * multiply-adds an entry. */
static const double COST_OF_ASSEMBLY = 14;
static const double OPERATIONS_A_SOLVE = 16;

/* Factors too large for the cache are compact, unless their error is found to exceed these: what
 * lagging costs a nonlinear system anyway, and what would cost a linear one more than it saves. */
static const double LEAST_ENTRIES_TO_COMPACT = 1e6;
static const double NONLINEAR_ERROR = 2e-2;
static const double LINEAR_ERROR = 1e-3;

typedef struct {
  int host;
  double *owned;     /* [owned dof][width] */
  double *whole;     /* [global dof][width], on the host; `owned` itself on one rank */
  IrkLu lu;          /* on the host */
  double checked_dt; /* the step at which its error was last estimated */
} Mode;

struct IrkPencilLu {
  IrkOperator *op;
  const IrkLayout *layout;
  IrkEigenbasis basis;
  bool analysed;
  IrkGathered gathered;
  IrkPlan plan; /* on the hosts */
  Mode modes[IRK_MAX_STAGES];
  float *work;
  double cost;
};

PetscErrorCode irk_pencil_lu_create(IrkOperator *op, IrkPencilLu **lu) {
  const IrkLayout *layout = irk_operator_layout(op);
  const IrkEigenbasis basis =
      irk_eigenbasis_compute(layout->num_stages, layout->system->P, layout->system->Q);
  PetscFunctionBeginUser;
  *lu = NULL;
  if (!basis.usable) PetscFunctionReturn(0);
  PetscCall(PetscNew(lu));
  (*lu)->op = op;
  (*lu)->layout = layout;
  (*lu)->basis = basis;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_pencil_lu_destroy(IrkPencilLu **lu) {
  IrkPencilLu *p = *lu;
  PetscFunctionBeginUser;
  if (!p) PetscFunctionReturn(0);
  for (int m = 0; m < p->basis.num_modes; m++) {
    if (p->modes[m].whole != p->modes[m].owned) PetscCall(PetscFree(p->modes[m].whole));
    PetscCall(PetscFree(p->modes[m].owned));
    PetscCall(irk_lu_free(&p->modes[m].lu));
  }
  PetscCall(irk_plan_free(&p->plan));
  PetscCall(irk_gathered_free(&p->gathered));
  PetscCall(PetscFree(p->work));
  PetscCall(PetscFree(*lu));
  PetscFunctionReturn(0);
}

static PetscErrorCode analyse(IrkPencilLu *p) {
  const IrkGathered *g = &p->gathered;
  PetscFunctionBeginUser;
  PetscCall(irk_gather_pattern(p->op, p->basis.num_modes, &p->gathered));
  const size_t size = g->pattern.size;
  if (g->rank < g->num_hosts) {
    PetscCall(irk_plan_build(&g->pattern, g->opens_node, &p->plan));
    PetscCall(PetscMalloc1(2 * size, &p->work));
    p->cost =
        COST_OF_ASSEMBLY + p->plan.tree.operations / p->plan.tree.entries / OPERATIONS_A_SOLVE;
  }
  PetscCallMPI(MPI_Bcast(&p->cost, 1, MPI_DOUBLE, 0, g->comm));
  for (int m = 0; m < p->basis.num_modes; m++) {
    Mode *mode = &p->modes[m];
    mode->host = m % g->num_hosts;
    mode->lu.width = p->basis.modes[m].im > 0 ? 2 : 1;
    mode->lu.compact = p->plan.tree.entries * p->basis.num_stages >= LEAST_ENTRIES_TO_COMPACT;
    mode->checked_dt = NAN;
    PetscCall(PetscMalloc1((size_t)p->layout->num_owned * mode->lu.width, &mode->owned));
    if (g->num_ranks == 1) {
      mode->whole = mode->owned;
    } else if (g->rank == mode->host) {
      PetscCall(PetscMalloc1(size * mode->lu.width, &mode->whole));
    }
  }
  p->analysed = true;
  PetscFunctionReturn(0);
}

static PetscErrorCode factor_mode(IrkPencilLu *p, Mode *mode, const IrkShifted *matrix,
                                  bool *factored) {
  const double dt = irk_operator_stages(p->op)->dt;
  double error;
  PetscFunctionBeginUser;
  PetscCall(irk_lu_factor(&p->plan, matrix, &mode->lu, factored));
  if (!*factored || !mode->lu.compact || dt == mode->checked_dt) PetscFunctionReturn(0);
  mode->checked_dt = dt;
  PetscCall(irk_lu_estimate_error(&p->plan, matrix, &mode->lu, &error));
  PetscCall(PetscInfo(NULL, "compact factors have the error %g\n", error));
  mode->lu.compact = error <= (p->layout->system->linear ? LINEAR_ERROR : NONLINEAR_ERROR);
  if (!mode->lu.compact) PetscCall(irk_lu_factor(&p->plan, matrix, &mode->lu, factored));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_pencil_lu_factor(IrkPencilLu *lu, bool *factored) {
  IrkGathered *g = &lu->gathered;
  const double dt = irk_operator_stages(lu->op)->dt;
  PetscFunctionBeginUser;
  if (!lu->analysed) PetscCall(analyse(lu));
  for (int m = 0; m < lu->basis.num_modes; m++) PetscCall(irk_lu_free(&lu->modes[m].lu));
  PetscCall(irk_gather_matrices(g));
  const double stiffness = dt * g->K.unit;
  *factored = true;
  for (int m = 0; m < lu->basis.num_modes && *factored; m++) {
    if (lu->modes[m].host != g->rank) continue;
    const IrkMode *mode = &lu->basis.modes[m];
    const IrkShifted matrix = {g->M.entries,
                               g->K.entries,
                               g->M.unit,
                               {stiffness * mode->re, stiffness * mode->im},
                               g->is_pinned};
    PetscCall(factor_mode(lu, &lu->modes[m], &matrix, factored));
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, factored, 1, MPI_C_BOOL, MPI_LAND, g->comm));
  PetscFunctionReturn(0);
}

double irk_pencil_lu_cost(const IrkPencilLu *lu) { return lu->cost; }

/* One column of the eigenbasis within its mode's array. */
typedef struct {
  double *first;
  size_t stride;
} Column;

static void find_columns(const IrkPencilLu *p, Column *columns) {
  for (int m = 0; m < p->basis.num_modes; m++) {
    const Mode *mode = &p->modes[m];
    for (int n = 0; n < mode->lu.width; n++)
      columns[p->basis.modes[m].column + n] = (Column){mode->owned + n, mode->lu.width};
  }
}

IRK_INLINE void enter_basis(size_t s, const IrkPencilLu *p, const Column *columns,
                            const double *b) {
  const IrkSquare into = p->basis.into;
  for (size_t dof = 0; dof < (size_t)p->layout->num_owned; dof++)
#pragma GCC unroll 4
    for (size_t i = 0; i < s; i++)
      columns[i].first[dof * columns[i].stride] = irk_dot(s, into.at[i], b + dof * s);
}

IRK_INLINE void leave_basis(size_t s, const IrkPencilLu *p, const Column *columns, double *x) {
  const IrkSquare back = p->basis.back;
  double y[IRK_MAX_STAGES];
  for (size_t dof = 0; dof < (size_t)p->layout->num_owned; dof++) {
#pragma GCC unroll 4
    for (size_t i = 0; i < s; i++) y[i] = columns[i].first[dof * columns[i].stride];
#pragma GCC unroll 4
    for (size_t i = 0; i < s; i++) x[dof * s + i] = irk_dot(s, back.at[i], y);
  }
}

static PetscErrorCode solve_modes(IrkPencilLu *p) {
  const IrkGathered *g = &p->gathered;
  Mode *end = p->modes + p->basis.num_modes;
  PetscFunctionBeginUser;
  for (Mode *mode = p->modes; mode < end && g->num_ranks > 1; mode++)
    PetscCall(irk_gather_rows(g, mode->host, mode->lu.width, mode->owned, mode->whole));
  for (Mode *mode = p->modes; mode < end; mode++)
    if (mode->host == g->rank) irk_lu_solve(&p->plan, &mode->lu, mode->whole, p->work);
  for (Mode *mode = p->modes; mode < end && g->num_ranks > 1; mode++)
    PetscCall(irk_scatter_rows(g, mode->host, mode->lu.width, mode->whole, mode->owned));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_pencil_lu_solve(IrkPencilLu *lu, Vec b, Vec x) {
  const double *input;
  double *output;
  Column columns[IRK_MAX_STAGES] = {{0}};
  PetscFunctionBeginUser;
  find_columns(lu, columns);
  PetscCall(VecGetArrayRead(b, &input));
  PetscCall(VecGetArrayWrite(x, &output));
  IRK_UNROLL_STAGES(enter_basis, lu->layout->num_stages, lu, columns, input);
  PetscCall(solve_modes(lu));
  IRK_UNROLL_STAGES(leave_basis, lu->layout->num_stages, lu, columns, output);
  irk_layout_copy_fixed(lu->layout, lu->layout->num_stages, input, output);
  PetscCall(VecRestoreArrayWrite(x, &output));
  PetscCall(VecRestoreArrayRead(b, &input));
  PetscFunctionReturn(0);
}
