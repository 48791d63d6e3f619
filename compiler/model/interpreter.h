/* The interpreter runs a model's text at compile time. Plain values are computed as in Python;
 * whatever needs the mesh or a Constant is recorded in the Model, as actions for the runtime.
 *
 * An error abandons the top-level statement it is in, by a long jump, which is safe as all memory
 * is the arena's. The names which that statement assigns become faulty, and a statement that reads
 * one is dropped in silence; so one run reports many errors, but none that follows from another. */
#ifndef IRKC_MODEL_INTERPRETER_H
#define IRKC_MODEL_INTERPRETER_H

#include "model/value.h"
#include "symbolic/rewrite.h"

#include <setjmp.h>

enum {
  LIMIT_CALLS = 200,      /* within one another */
  LIMIT_NESTING = 3000,   /* of calls, expressions and containers together */
  LIMIT_ITEMS = 1000000,  /* of a list, dict or string */
  LIMIT_STEPS = 20000000, /* nodes evaluated, items copied and scalar operations */
  LIMIT_MEGABYTES = 256,
  LIMIT_ACTIONS = 20000,
  LIMIT_OPTION_NAME = 200,
  LIMIT_DERIVATIVES = 8, /* of a field, in space */
  LIMIT_FUNCTIONS = 2000,
  LIMIT_INTEGRALS = 100000 /* of one form, before like ones are merged */
};

typedef struct {
  Arena *arena;
  Source *source;
  Graph *graph;
  Algebra algebra;
  const ModelOptions *options;

  /* The language. */
  Table builtins; /* of Builtin */
  Scope globals, *scope;
  Span place;          /* the innermost operation or call under way */
  Span outermost_call; /* of one of the model's own functions */
  int num_calls, nesting, num_loops;
  long steps;
  bool exhausted; /* a limit ends the whole run */
  jmp_buf recovery;

  /* The model so far. */
  Model *model;
  Actions *actions; /* setup; or, within monitor(...) and output(...), their own */
  int num_actions, num_indices;
  const Mesh *mesh;        /* the working mesh, once chosen */
  const Mesh *latest_mesh; /* stands in for it until then */
  Table elements;          /* of Element */
  Table constants;         /* of Tensor, by top-level name */
  ExprMap read;            /* the slots that actions read, and the nodes above them */
  ExprMap integrands[3];   /* for each measure, the nodes that have been checked */
  ExprMap held_under_dt;   /* the slots that replace(...) took from under a Dt, with its Span */
  Table monitors;          /* their names */
  bool mesh_is_built, has_stepper, has_run, has_printed;
} Interpreter;

void interpreter_start(Interpreter *in, Arena *arena, Source *source, const ModelOptions *options);

/** Reports an error and abandons the statement. */
_Noreturn void fail_at(Interpreter *in, Span span, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/** Abandons the statement for an error that has been reported already. */
_Noreturn void abandon(Interpreter *in);

/** Counts work, and fails once the run has passed a limit on time, memory or the graph's size. */
void spend(Interpreter *in, long steps);

/** These bracket each level of a recursion. */
void descend(Interpreter *in);
void ascend(Interpreter *in);

Scope *scope_create(Interpreter *in, const Scope *parent);
void scope_bind(Scope *scope, const char *name, Value value);

/** Searches the scope and those around it; NULL if the name is in none. */
const Value *scope_find(const Scope *scope, const char *name);

#endif
