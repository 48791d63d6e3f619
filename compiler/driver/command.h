/* irkc's command line. */
#ifndef IRKC_DRIVER_COMMAND_H
#define IRKC_DRIVER_COMMAND_H

#include "emit/emit.h"

enum { EXIT_USAGE = 2 };

typedef enum { TASK_WRITE, TASK_CHECK, TASK_RUN, TASK_HELP, TASK_VERSION } Task;

typedef struct {
  Task task;
  EmitMode mode;
  const char *model;
  const char *output; /* -o, or NULL */
  const char *prefix; /* --prefix, or NULL */
  bool no_makefile;
  int num_defines;
  const char **defines;
  int ranks;
  int num_arguments; /* those of the program that is run */
  char **arguments;
  const char *mesh; /* --mesh among them, or NULL */
} Command;

/** Returns false after saying what is wrong with the usage. */
bool command_parse(Arena *arena, int argc, char **argv, Command *command);

void command_print_help(void);

/** The word that follows --emit=. */
const char *command_mode_name(EmitMode mode);

/** --prefix, or else a C identifier made from the output's or the model's name. */
const char *command_prefix(Arena *arena, const Command *command);

#endif
