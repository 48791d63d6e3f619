/* Dirichlet conditions and null spaces. TimeStepper checks them against its unknown. */
#include "model/builtin.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/functions.h"
#include "model/markers.h"
#include "model/spaces.h"

static Value run_dirichlet(Interpreter *in, const Call *call) {
  Dirichlet *condition = ARENA_NEW(in->arena, Dirichlet, 1);
  condition->space = *expect(in, call->args[0], KIND(SPACE), "a function space").space;
  condition->values = subspace_fit(in, &condition->space, call->args[1]);
  check_pointwise(in, condition->values, call->args[1].span, "a boundary value");
  condition->markers = as_markers(in, call->args[2], "on_boundary");
  condition->span = call->span;
  return value_object(VALUE_CONDITION, condition);
}

static Value run_basis(Interpreter *in, const Call *call) {
  if (is_given(call->args[0]) || !as_truth(in, call->args[1]))
    fail_at(in, call->span, "the only null space of a field is VectorSpaceBasis(constant=True)");
  return value_object(VALUE_NULLSPACE, ARENA_NEW(in->arena, Nullspace, 1));
}

static Value run_mixed_basis(Interpreter *in, const Call *call) {
  Nullspace *nullspace = ARENA_NEW(in->arena, Nullspace, 1);
  const Value space = expect(in, call->args[0], KIND(SPACE), "a function space");
  nullspace->space = subspace_alone(in, space.space);
  const List bases = value_items(in, call->args[1]);
  if (bases.count != nullspace->space.num_fields)
    fail_at(in, call->args[1].span, "the space has %d fields, but this lists %d",
            nullspace->space.num_fields, bases.count);
  for (int field = 0; field < bases.count; field++) {
    const Value basis = expect(in, bases.items[field], KIND(SPACE) | KIND(NULLSPACE),
                               "Z.sub(i) or VectorSpaceBasis(constant=True)");
    if (basis.kind == VALUE_NULLSPACE)
      ARENA_PUSH(in->arena, nullspace->fields, nullspace->count, field);
  }
  return value_object(VALUE_NULLSPACE, nullspace);
}

/* The program decides which ranks take part, so a communicator is only ever passed and ignored. */
static Value get_communicator(Interpreter *in, const Call *call) {
  (void)in;
  (void)call;
  return value_none();
}

const Builtin condition_names[] = {
    {"DirichletBC", "V g sub_domain", .run = run_dirichlet},
    {"VectorSpaceBasis", "vecs= constant= comm=", .run = run_basis},
    {"MixedVectorSpaceBasis", "function_space bases", .run = run_mixed_basis},
    {"COMM_WORLD", .run = get_communicator},
    {"comm", NULL, get_communicator, .receivers = KIND(MESH) | KIND(SPACE)},
    {0},
};
