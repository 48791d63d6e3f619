/* irkc: from a model's text to C, and on to a running program. */
#include "config.h"
#include "driver/files.h"
#include "driver/output.h"
#include "driver/run.h"
#include "embed/embed.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const Model *read_model(Arena *arena, const Command *command) {
  Source *source = source_read(arena, command->model, stderr);
  if (!source) return NULL;
  const bool stands_alone = command->mode == EMIT_PROGRAM;
  const bool only_checks = command->task == TASK_CHECK;
  const ModelOptions options = {.num_defines = command->num_defines,
                                .defines = command->defines,
                                .mesh_path = command->mesh,
                                .any_straight_mesh = !stands_alone,
                                .needs_run = stands_alone && !only_checks,
                                .keeps_mesh = stands_alone && only_checks};
  return model_build(arena, source, &options);
}

static bool translate(Arena *arena, const Command *command, const Model *model, Emitted *emitted) {
  const EmitOptions options = {
      .mode = command->mode,
      .prefix = command_prefix(arena, command),
      .model_name = path_name(command->model),
      .header_name = command->task == TASK_RUN ? RUN_HEADER : output_header_name(arena, command)};
  *emitted = (Emitted){.source = {.arena = arena}, .header = {.arena = arena}};
  if (command->mode == EMIT_KERNELS) return embed_model(model, &options, emitted);
  return emit_model(model, &options, emitted);
}

static bool compile(Arena *arena, const Command *command, const char *argv0) {
  const Model *model = read_model(arena, command);
  Emitted emitted;
  if (!model || !translate(arena, command, model, &emitted)) return false;
  if (command->task == TASK_CHECK) return true;
  const Toolchain toolchain = toolchain_find(arena, argv0);
  if (command->task == TASK_WRITE) return output_write(arena, command, &toolchain, model, &emitted);
  run_program(arena, command, &toolchain, &emitted);
  return false;
}

static bool perform(Arena *arena, const Command *command, const char *argv0) {
  switch (command->task) {
  case TASK_HELP: command_print_help(); break;
  case TASK_VERSION: puts(PACKAGE_STRING); break;
  default: return compile(arena, command, argv0);
  }
  return fflush(stdout) == 0 || fail("cannot write to standard output: %s", strerror(errno));
}

int main(int argc, char **argv) {
  Arena *arena = arena_create();
  Command command;
  int status = EXIT_USAGE;
  if (command_parse(arena, argc, argv, &command))
    status = perform(arena, &command, argv[0]) ? EXIT_SUCCESS : EXIT_FAILURE;
  arena_destroy(arena);
  return status;
}
