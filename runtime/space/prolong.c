/* The fine dofs of the coarse basis functions: the matrix that prolongs. */
#include "space/transfer.h"

#include "space/crossing.h"
#include "space/frame.h"

#include <math.h>

/* The transfer of one field. */
typedef struct {
  const IrkSpace *coarse, *fine;
  IrkPartLayout from, to;
  IrkFrame from_frame, to_frame;
  bool nested;       /* all cells agree on each dof */
  double *crossings; /* [placement][fine functional][coarse function] */
  double *scratch, *row;
} Field;

/* The rows as they grow. They are visited twice: to find their room, and to fill it. */
typedef struct {
  IrkTransfer *transfer;
  int *lengths, *visits; /* [row] */
  bool filling;
} Rows;

static PetscErrorCode field_create(const IrkSpace *coarse, const IrkSpace *fine, int index,
                                   Field *field) {
  const IrkMesh *mesh = fine->mesh;
  const bool refined = coarse->mesh != mesh;
  const int count = refined ? mesh->num_placements : 1;
  PetscFunctionBeginUser;
  *field = (Field){.coarse = coarse,
                   .fine = fine,
                   .from = irk_space_layout(coarse, (IrkPart){index, -1}),
                   .to = irk_space_layout(fine, (IrkPart){index, -1})};
  const IrkElement *from = field->from.element, *to = field->to.element;
  const size_t size = (size_t)to->num_dofs * from->num_functions;
  field->nested = !from->cell_matrices && !to->cell_matrices &&
                  (from->sobolev == to->sobolev || to->sobolev == IRK_L2);
  PetscCall(irk_frame_create(coarse->mesh, from, &field->from_frame));
  PetscCall(irk_frame_create(mesh, to, &field->to_frame));
  PetscCall(PetscMalloc3(count * size, &field->crossings, from->num_functions, &field->scratch,
                         from->num_dofs, &field->row));
  for (int k = 0; k < count; k++)
    PetscCall(irk_crossing_compute(to, from, refined ? &mesh->placements[k] : NULL, NULL,
                                   field->crossings + k * size));
  PetscFunctionReturn(0);
}

static PetscErrorCode field_destroy(Field *field) {
  PetscFunctionBeginUser;
  PetscCall(irk_frame_destroy(&field->from_frame));
  PetscCall(irk_frame_destroy(&field->to_frame));
  PetscCall(PetscFree3(field->crossings, field->scratch, field->row));
  PetscFunctionReturn(0);
}

/* One fine dof of all the coarse cell's basis functions: a row of dual * crossing * basis^T. */
static const double *compute_row(Field *field, const double *crossing, int node) {
  const int num_dofs = field->from.element->num_dofs, width = field->from.element->num_functions;
  const double *basis = field->from_frame.basis;
  if (!basis && !field->to_frame.dual) return crossing + (size_t)node * width;
  for (int f = 0; f < width; f++)
    field->scratch[f] = irk_frame_dof(&field->to_frame, node, crossing + f, width);
  if (!basis) return field->scratch;
  for (int j = 0; j < num_dofs; j++) {
    double sum = 0, size = 0;
    for (int f = 0; f < width; f++) {
      sum += basis[j * width + f] * field->scratch[f];
      size += fabs(basis[j * width + f] * field->scratch[f]);
    }
    field->row[j] = fabs(sum) > 1e-12 * size ? sum : 0;
  }
  return field->row;
}

static void add_to_row(Rows *rows, int row, const Field *field, const int *columns,
                       const double *weights) {
  IrkTransfer *transfer = rows->transfer;
  const int earlier = rows->lengths[row];
  rows->visits[row]++;
  for (int j = 0; j < field->from.element->num_dofs; j++, columns += field->from.stride) {
    if (weights[j] == 0) continue;
    if (!rows->filling) {
      rows->lengths[row]++;
      continue;
    }
    const size_t start = transfer->starts[row];
    int place = 0;
    while (place < earlier && transfer->columns[start + place] != *columns) place++;
    if (place == earlier) place = rows->lengths[row]++;
    transfer->columns[start + place] = *columns;
    transfer->weights[start + place] += weights[j];
  }
}

static void visit_cells(Field *field, Rows *rows) {
  const IrkMesh *mesh = field->fine->mesh;
  const bool refined = field->coarse->mesh != mesh;
  const size_t size = (size_t)field->to.element->num_dofs * field->from.element->num_functions;
  for (int cell = 0; cell < mesh->num_cells; cell++) {
    const int parent = refined ? mesh->parents[cell] : cell;
    const double *crossing = field->crossings + (refined ? mesh->placement_of[cell] * size : 0);
    const int *columns = irk_space_cell_dofs(field->coarse, parent) + field->from.first;
    const int *dofs = irk_space_cell_dofs(field->fine, cell) + field->to.first;
    irk_frame_move(&field->from_frame, parent);
    irk_frame_move(&field->to_frame, cell);
    for (int node = 0; node < field->to.element->num_dofs; node++, dofs += field->to.stride) {
      if (*dofs >= rows->transfer->num_rows || (field->nested && rows->visits[*dofs])) continue;
      const double *weights = compute_row(field, crossing, node);
      for (int k = 0; k < field->to.copies; k++)
        add_to_row(rows, dofs[k], field, columns + k, weights);
    }
  }
}

static PetscErrorCode make_room(Rows *rows) {
  IrkTransfer *transfer = rows->transfer;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(transfer->num_rows + 1, &transfer->starts));
  for (int row = 0; row < transfer->num_rows; row++) {
    transfer->starts[row + 1] = transfer->starts[row] + rows->lengths[row];
    rows->lengths[row] = rows->visits[row] = 0;
  }
  PetscCall(PetscMalloc1(transfer->starts[transfer->num_rows], &transfer->columns));
  PetscCall(PetscCalloc1(transfer->starts[transfer->num_rows], &transfer->weights));
  rows->filling = true;
  PetscFunctionReturn(0);
}

/* Turns sums into means, and closes the gaps that merged entries left. */
static void finish_rows(const Rows *rows) {
  IrkTransfer *transfer = rows->transfer;
  size_t end = 0;
  for (int row = 0; row < transfer->num_rows; row++) {
    const size_t start = transfer->starts[row];
    const double share = 1.0 / rows->visits[row];
    transfer->starts[row] = end;
    for (int n = 0; n < rows->lengths[row]; n++, end++) {
      transfer->columns[end] = transfer->columns[start + n];
      transfer->weights[end] = transfer->weights[start + n] * share;
    }
  }
  transfer->starts[transfer->num_rows] = end;
}

PetscErrorCode irk_transfer_create(IrkSpace *coarse, IrkSpace *fine, bool ghosts_too,
                                   IrkTransfer *transfer) {
  const int num_fields = fine->spec->num_fields;
  Rows rows = {.transfer = transfer};
  Field *fields;
  PetscFunctionBeginUser;
  *transfer = (IrkTransfer){.num_rows = ghosts_too ? fine->num_local : fine->num_owned};
  PetscCall(PetscCalloc3(num_fields, &fields, transfer->num_rows, &rows.lengths, transfer->num_rows,
                         &rows.visits));
  for (int f = 0; f < num_fields; f++) PetscCall(field_create(coarse, fine, f, &fields[f]));
  for (int f = 0; f < num_fields; f++) visit_cells(&fields[f], &rows);
  PetscCall(make_room(&rows));
  for (int f = 0; f < num_fields; f++) visit_cells(&fields[f], &rows);
  finish_rows(&rows);
  for (int f = 0; f < num_fields; f++) PetscCall(field_destroy(&fields[f]));
  PetscCall(PetscFree3(fields, rows.lengths, rows.visits));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_transfer_destroy(IrkTransfer *transfer) {
  PetscFunctionBeginUser;
  PetscCall(PetscFree(transfer->starts));
  PetscCall(PetscFree(transfer->columns));
  PetscCall(PetscFree(transfer->weights));
  PetscFunctionReturn(0);
}

static PetscErrorCode create_matrix(const IrkSpace *coarse, const IrkSpace *fine,
                                    const IrkTransfer *transfer, Mat *matrix) {
  PetscInt *inner, *outer;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc2(transfer->num_rows, &inner, transfer->num_rows, &outer));
  for (int row = 0; row < transfer->num_rows; row++)
    for (size_t n = transfer->starts[row]; n < transfer->starts[row + 1]; n++)
      (transfer->columns[n] < coarse->num_owned ? inner : outer)[row]++;
  PetscCall(MatCreateAIJ(fine->mesh->comm, fine->num_owned, coarse->num_owned, fine->num_global,
                         coarse->num_global, 0, inner, 0, outer, matrix));
  PetscCall(PetscFree2(inner, outer));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_transfer_prolongation(IrkSpace *coarse, IrkSpace *fine, Mat *prolongation) {
  IrkTransfer transfer;
  PetscInt *columns;
  PetscFunctionBeginUser;
  PetscCall(irk_transfer_create(coarse, fine, false, &transfer));
  PetscCall(create_matrix(coarse, fine, &transfer, prolongation));
  PetscCall(PetscMalloc1(coarse->num_local, &columns));
  for (int row = 0; row < transfer.num_rows; row++) {
    const size_t start = transfer.starts[row];
    const PetscInt length = (PetscInt)(transfer.starts[row + 1] - start);
    for (PetscInt n = 0; n < length; n++) columns[n] = coarse->global[transfer.columns[start + n]];
    PetscCall(MatSetValues(*prolongation, 1, &fine->global[row], length, columns,
                           transfer.weights + start, INSERT_VALUES));
  }
  PetscCall(MatAssemblyBegin(*prolongation, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*prolongation, MAT_FINAL_ASSEMBLY));
  PetscCall(PetscFree(columns));
  PetscCall(irk_transfer_destroy(&transfer));
  PetscFunctionReturn(0);
}
