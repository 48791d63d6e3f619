#include "model/interpreter.h"

static void refuse_algebra(void *owner, const char *why) {
  Interpreter *in = owner;
  fail_at(in, in->place, "%s", why);
}

static void count_algebra(void *owner, int operations) { spend(owner, operations); }

void interpreter_start(Interpreter *in, Arena *arena, Source *source, const ModelOptions *options) {
  const Table empty = {.arena = arena};
  Graph *graph = graph_create(arena);
  Model *model = ARENA_NEW(arena, Model, 1);
  *model = (Model){.graph = graph, .source = source};
  *in = (Interpreter){
      .arena = arena,
      .source = source,
      .graph = graph,
      .algebra = {.graph = graph, .owner = in, .refuse = refuse_algebra, .count = count_algebra},
      .options = options,
      .builtins = empty,
      .globals = {.names = empty},
      .scope = &in->globals,
      .model = model,
      .actions = &model->setup,
      .elements = empty,
      .constants = empty,
      .read = {.arena = arena},
      .held_under_dt = {.arena = arena},
      .integrands = {{.arena = arena}, {.arena = arena}, {.arena = arena}},
      .monitors = empty};
}

/* ---- Errors and limits ---- */

void abandon(Interpreter *in) {
  in->scope = &in->globals;
  in->actions = &in->model->setup;
  in->num_calls = in->nesting = in->num_loops = 0;
  longjmp(in->recovery, 1);
}

void fail_at(Interpreter *in, Span span, const char *format, ...) {
  va_list args;
  va_start(args, format);
  source_verror(in->source, span.end ? span : in->place, format, args);
  va_end(args);
  const Span call = in->outermost_call;
  if (in->num_calls && (span.begin < call.begin || span.end > call.end))
    source_note(in->source, call, "in this call");
  abandon(in);
}

void spend(Interpreter *in, long steps) {
  in->steps += steps;
  const bool too_long = in->steps > LIMIT_STEPS;
  const bool too_large = arena_bytes_used(in->arena) >> 20 >= LIMIT_MEGABYTES;
  if (!too_long && !too_large && !graph_overflowed(in->graph)) return;
  in->exhausted = true;
  if (too_long)
    fail_at(in, in->place, "reading the model takes more than the limit of %d steps", LIMIT_STEPS);
  if (too_large)
    fail_at(in, in->place, "reading the model takes more than the limit of %d MiB of memory",
            LIMIT_MEGABYTES);
  fail_at(in, in->place, "the expressions pass the limit of %d operations, or of %d in one chain",
          EXPR_MAX_NODES, EXPR_MAX_DEPTH);
}

void descend(Interpreter *in) {
  spend(in, 1);
  if (++in->nesting > LIMIT_NESTING)
    fail_at(in, in->place, "calls, expressions or lists nest more deeply than the limit of %d",
            LIMIT_NESTING);
}

void ascend(Interpreter *in) { in->nesting--; }

/* ---- Scopes ---- */

Scope *scope_create(Interpreter *in, const Scope *parent) {
  Scope *scope = ARENA_NEW(in->arena, Scope, 1);
  *scope = (Scope){.names = {.arena = in->arena}, .parent = parent};
  return scope;
}

void scope_bind(Scope *scope, const char *name, Value value) {
  Value *cell = table_get(&scope->names, name);
  if (!cell) {
    cell = ARENA_NEW(scope->names.arena, Value, 1);
    table_put(&scope->names, name, cell);
  }
  *cell = value;
}

const Value *scope_find(const Scope *scope, const char *name) {
  const Value *value = NULL;
  for (; scope && !value; scope = scope->parent) value = table_get(&scope->names, name);
  return value;
}
