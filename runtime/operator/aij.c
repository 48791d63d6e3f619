/* Couplings as PETSc's AIJ matrices, for the preconditioners that need entries. Row dof * size + i
 * has the pattern's row of that dof in each block (i, j) that has a term. */
#include "operator/private.h"

/* Lists the block columns of block row i, and returns their number. place[j] is j's position. */
static int list_blocks(const IrkCoupling *coupling, int i, int *blocks, int *place) {
  int count = 0;
  for (int j = 0; j < coupling->size; j++) {
    bool present = j == i;
    for (int n = 0; n < coupling->num_terms; n++)
      present |= coupling->terms[n].row == i && coupling->terms[n].column == j;
    if (!present) continue;
    place[j] = count;
    blocks[count++] = j;
  }
  return count;
}

static PetscErrorCode preallocate(const IrkCoupling *coupling, const IrkPattern *pattern,
                                  Mat matrix) {
  const int size = coupling->size, num_owned = coupling->op->layout.num_owned;
  PetscInt *inside, *outside;
  int *blocks, *place;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc4(num_owned * size, &inside, num_owned * size, &outside, size, &blocks, size,
                         &place));
  for (int i = 0; i < size; i++) {
    const int width = list_blocks(coupling, i, blocks, place);
    for (int dof = 0; dof < num_owned; dof++) {
      int split = pattern->starts[dof + 1]; /* the diagonal stops the search */
      while (pattern->columns[split - 1] >= num_owned) split--;
      inside[dof * size + i] = width * (split - pattern->starts[dof]);
      outside[dof * size + i] = width * (pattern->starts[dof + 1] - split);
    }
  }
  PetscCall(MatSeqAIJSetPreallocation(matrix, 0, inside));
  PetscCall(MatMPIAIJSetPreallocation(matrix, 0, inside, 0, outside));
  PetscCall(PetscFree4(inside, outside, blocks, place));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_coupling_create_matrix(const IrkCoupling *coupling, Mat *matrix) {
  const IrkLayout *layout = &coupling->op->layout;
  const PetscInt n = (PetscInt)layout->num_owned * coupling->size;
  PetscFunctionBeginUser;
  PetscCall(MatCreate(layout->level->comm, matrix));
  PetscCall(MatSetSizes(*matrix, n, n, PETSC_DETERMINE, PETSC_DETERMINE));
  PetscCall(MatSetBlockSize(*matrix, coupling->size));
  PetscCall(MatSetType(*matrix, MATAIJ));
  const IrkRowSet rows = coupling->op->stores[IRK_LOCAL_ROWS] ? IRK_LOCAL_ROWS : IRK_OWNED_ROWS;
  const IrkPattern *pattern;
  PetscCall(irk_matrix_get_pattern(coupling->op, rows, &pattern));
  PetscCall(preallocate(coupling, pattern, *matrix));
  PetscCall(MatSetOption(*matrix, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
  PetscFunctionReturn(0);
}

/* Room for one row, and the blocks of the block row that it lies in. */
typedef struct {
  int index, width;
  int *blocks, *place;
  PetscInt *columns;
  double *values; /* [pattern entry][width] */
} Row;

static PetscErrorCode set_row(const IrkCoupling *coupling, const IrkPattern *pattern, int dof,
                              const Row *row, Mat matrix) {
  const IrkLayout *layout = &coupling->op->layout;
  const PetscInt *global = layout->space->global, size = coupling->size;
  const PetscInt number = global[dof] * size + row->index;
  const int start = pattern->starts[dof], length = pattern->starts[dof + 1] - start;
  const int width = row->width;
  PetscFunctionBeginUser;
  for (int k = 0; k < length; k++) {
    for (int b = 0; b < width; b++) {
      row->columns[k * width + b] = global[pattern->columns[start + k]] * size + row->blocks[b];
      row->values[k * width + b] = 0;
    }
  }
  for (int n = 0; n < coupling->num_terms; n++) {
    const IrkTerm term = coupling->terms[n];
    if (term.row != row->index || term.factor == 0) continue;
    double *values = row->values + row->place[term.column];
    for (int k = 0; k < length; k++) values[k * width] += term.factor * term.entries[start + k];
  }
  if (layout->is_fixed[dof]) row->values[row->place[row->index]] = 1;
  PetscCall(
      MatSetValues(matrix, 1, &number, length * width, row->columns, row->values, INSERT_VALUES));
  PetscFunctionReturn(0);
}

/* The terms have been fetched. */
static PetscErrorCode fill(const IrkCoupling *coupling, const IrkPattern *pattern, Mat matrix) {
  const IrkOperator *op = coupling->op;
  const int size = coupling->size;
  int longest = 0;
  Row row;
  PetscFunctionBeginUser;
  PetscCall(PetscLogEventBegin(op->events.assemble, 0, 0, 0, 0));
  for (int dof = 0; dof < op->layout.num_owned; dof++)
    longest = PetscMax(longest, pattern->starts[dof + 1] - pattern->starts[dof]);
  PetscCall(PetscMalloc4(size, &row.blocks, size, &row.place, longest * size, &row.columns,
                         longest * size, &row.values));
  for (row.index = 0; row.index < size; row.index++) {
    row.width = list_blocks(coupling, row.index, row.blocks, row.place);
    for (int dof = 0; dof < op->layout.num_owned; dof++)
      PetscCall(set_row(coupling, pattern, dof, &row, matrix));
  }
  PetscCall(PetscFree4(row.blocks, row.place, row.columns, row.values));
  PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  PetscCall(PetscLogEventEnd(op->events.assemble, 0, 0, 0, 0));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_coupling_assemble(IrkCoupling *coupling, Mat matrix) {
  const IrkPattern *pattern;
  PetscFunctionBeginUser;
  PetscCall(irk_coupling_fetch(coupling, IRK_OWNED_ROWS, &pattern));
  PetscCall(fill(coupling, pattern, matrix));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_matrix_assemble_jacobian(IrkOperator *op, Mat *matrix) {
  PetscFunctionBeginUser;
  if (!*matrix) PetscCall(irk_coupling_create_matrix(op->coupling, matrix));
  PetscCall(irk_coupling_assemble(op->coupling, *matrix));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_matrix_assemble_pencil(IrkOperator *op, int stage, double mass, double stiffness,
                                          Mat *matrix) {
  IrkTerm terms[IRK_NUM_MATRICES];
  IrkCoupling pencil = {.op = op, .size = 1, .terms = terms};
  const IrkPattern *pattern;
  PetscFunctionBeginUser;
  for (int kind = 0; kind < IRK_NUM_MATRICES; kind++) {
    const double weight = kind == IRK_STIFFNESS ? stiffness : mass;
    if (weight == 0 || irk_matrix_is_zero(op->layout.system, kind)) continue;
    terms[pencil.num_terms++] = (IrkTerm){.kind = kind, .stage = stage, .weight = weight};
  }
  if (!*matrix) PetscCall(irk_coupling_create_matrix(&pencil, matrix));
  PetscCall(irk_coupling_fetch(&pencil, IRK_OWNED_ROWS, &pattern));
  for (int n = 0; n < pencil.num_terms; n++) terms[n].factor = terms[n].weight; /* without dt */
  PetscCall(fill(&pencil, pattern, *matrix));
  PetscFunctionReturn(0);
}
