#include "emit/dofs.h"

#include "emit/moves.h"
#include "emit/names.h"

#include <math.h>

/* A field's copies move together, and share the array of the first. */
static Operand first_copy(const Operand *operand) {
  Operand first = *operand;
  first.dofs.first -= operand->symbol.component;
  first.symbol.component = 0;
  return first;
}

const char *dofs_array(Frame *f, const Operand *operand, const char *role, int num_stages) {
  const Operand first = first_copy(operand);
  const char *shared = frame_name(f, role, &first), *name = frame_name(f, role, operand);
  const int size = num_stages * operand->dofs.count;
  if (frame_is_new(f, shared)) frame_array(f, &f->body, shared, operand->dofs.stride * size);
  if (frame_is_new(f, name))
    write_line(&f->body, "%s *const %s = &%s[%d];", f->precision->lanes, name, shared,
               operand->symbol.component * size);
  return name;
}

typedef struct {
  const char *role, *vector;
  bool staged;
} Origin;

static const char *gather(Frame *f, const Operand *operand, Origin origin) {
  const Operand first = first_copy(operand);
  const int num_stages = origin.staged ? f->kernel->num_stages : 1;
  const char *shared = dofs_array(f, &first, origin.role, num_stages);
  if (frame_is_new(f, arena_printf(f->arena, "gather %s", shared)))
    moves_gather(f, &first, (Node){operand->dofs.stride, num_stages}, origin.staged, origin.vector,
                 shared);
  return dofs_array(f, operand, origin.role, num_stages);
}

/* ---- Stages ---- */

/* result_i = base + scale * sum_j matrix_ij (source_j - origin); those that are NULL drop out. */
typedef struct {
  const char *base, *scale;
  const double *matrix;
  const char *source, *origin;
} Mixture;

static bool is_identity(int s, const double *matrix) {
  for (int n = 0; n < s * s; n++)
    if (matrix[n] != (n / s == n % s)) return false;
  return true;
}

static const char *mixture_row(const Frame *f, const Mixture *mixture, int count, int i) {
  const int s = f->kernel->num_stages;
  Text sum = {.arena = f->arena};
  for (int j = 0; j < s; j++) {
    const double weight = mixture->matrix[i * s + j];
    if (weight == 0) continue;
    if (sum.length)
      text_printf(&sum, " %c ", weight < 0 ? '-' : '+');
    else if (weight < 0)
      text_printf(&sum, "-");
    if (fabs(weight) != 1) text_printf(&sum, "%s * ", c_double(f->arena, fabs(weight)));
    const char *index = c_offset(f->arena, j * count, "i");
    if (mixture->origin)
      text_printf(&sum, "(%s[%s] - %s[i])", mixture->source, index, mixture->origin);
    else
      text_printf(&sum, "%s[%s]", mixture->source, index);
  }
  const char *row = sum.length ? text_string(&sum) : "irk_splat(0)";
  if (mixture->scale) row = arena_printf(f->arena, "%s * (%s)", mixture->scale, row);
  return mixture->base ? arena_printf(f->arena, "%s[i] + %s", mixture->base, row) : row;
}

static const char *mix(Frame *f, const Operand *operand, const char *role, Mixture mixture) {
  const int s = f->kernel->num_stages, count = operand->dofs.count;
  if (!mixture.base && !mixture.scale && is_identity(s, mixture.matrix)) return mixture.source;
  const char *name = dofs_array(f, operand, role, s);
  write_loop(&f->body, "i", count);
  for (int i = 0; i < s; i++)
    write_line(&f->body, "%s[%s] = %s;", name, c_offset(f->arena, i * count, "i"),
               mixture_row(f, &mixture, count, i));
  write_close(&f->body);
  return name;
}

/* U and R as IrkSystem defines them, or their changes in the direction z. */
static const char *gather_stages(Frame *f, const Operand *input) {
  const IrkSystem *system = f->kernel->system;
  const SymbolKind kind = input->symbol.kind;
  const bool change = kind == SYMBOL_STATE_CHANGE || kind == SYMBOL_RATE_CHANGE;
  const bool rate = kind == SYMBOL_RATE || kind == SYMBOL_RATE_CHANGE;
  const char *w =
      gather(f, input, change ? (Origin){"z", "z", true} : (Origin){"w", "stages->w", true});
  const char *role = arena_printf(f->arena, "%s%s", change ? "d" : "", rate ? "R" : "U");
  if (rate != system->solves_for_values) /* the unknowns are of this kind */
    return mix(f, input, role, (Mixture){.matrix = rate ? system->C : system->B, .source = w});
  const char *u = change ? NULL : gather(f, input, (Origin){"u", "stages->u", false});
  if (rate) return mix(f, input, role, (Mixture){NULL, "per_dt", system->C, w, u});
  return mix(f, input, role, (Mixture){u, "dt", system->B, w, NULL});
}

static const char *gather_pencil(Frame *f, const Operand *input) {
  const int s = f->kernel->num_stages, count = input->dofs.count;
  const bool rate = input->symbol.kind == SYMBOL_RATE_CHANGE;
  const char *z = gather(f, input, (Origin){"z", "z", true});
  const char *name = frame_name(f, rate ? "dR" : "dU", input);
  frame_array(f, &f->body, name, s * count);
  if (rate)
    write_line(&f->body,
               "irk_contract_f((IrkContraction){1, %d, %d, %d, false}, pencil->mass, %s, %s);", s,
               s, count, z, name);
  else
    write_line(&f->body, "for (int i = 0; i < %d; i++) %s[i] = pencil->stiffness * %s[i];",
               s * count, name, z);
  return name;
}

const char *dofs_gather(Frame *f, const Operand *input) {
  const KernelKind kernel = f->kernel->kind;
  const SymbolKind kind = input->symbol.kind;
  if (kind == SYMBOL_COORDINATE) return moves_gather_offsets(f, input);
  if (kind == SYMBOL_FUNCTION)
    return gather(
        f, input,
        (Origin){"f", arena_printf(f->arena, "data->functions[%d]", input->symbol.index), false});
  if (kind == SYMBOL_START) return gather(f, input, (Origin){"u", "stages->u", false});
  if (kernel == KERNEL_RESIDUAL || kernel == KERNEL_ACTION) return gather_stages(f, input);
  if (kind == SYMBOL_STATE) return gather(f, input, (Origin){"U", "state->u", false});
  if (kind == SYMBOL_RATE) return gather(f, input, (Origin){"R", "state->rate", false});
  return gather_pencil(f, input);
}

static const char *mix_output(Frame *f, const Operand *output) {
  const Kernel *kernel = f->kernel;
  const char *array = frame_name(f, "v", output);
  if (!kernel->system || !kernel->system->solves_for_values || kernel->kind == KERNEL_PENCIL)
    return array;
  const Mixture differences = {.matrix = kernel->system->N, .source = array};
  const Mixture integrals = {.scale = "dt", .matrix = kernel->system->L, .source = array};
  return mix(f, output, "mixed", kernel->differenced ? differences : integrals);
}

static bool has_all_copies(const Operands *outputs, const Operand *output) {
  int count = 0;
  for (int n = 0; n < outputs->count; n++) {
    const Symbol *other = &outputs->list[n].symbol;
    count += other->field == output->symbol.field && other->side == output->symbol.side;
  }
  return count == output->dofs.stride;
}

void dofs_scatter(Frame *f, const Operands *outputs) {
  const Kernel *kernel = f->kernel;
  const char *result = !kernel->system ? "out" : kernel->kind == KERNEL_RESIDUAL ? "r" : "y";
  const char **arrays = ARENA_NEW(f->arena, const char *, outputs->count);
  for (int n = 0; n < outputs->count; n++) arrays[n] = mix_output(f, &outputs->list[n]);
  for (int n = 0; n < outputs->count; n++) {
    const Operand *output = &outputs->list[n];
    const bool together = has_all_copies(outputs, output);
    if (together && output->symbol.component > 0) continue;
    const Node node = {together ? output->dofs.stride : 1, kernel->num_stages};
    moves_scatter(f, output, node, arrays[n], result);
  }
}
