#include "driver/command.h"

#include "driver/files.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const char *const mode_names[] = {
    [EMIT_PROGRAM] = "program", [EMIT_LIBRARY] = "library", [EMIT_KERNELS] = "kernels"};

const char *command_mode_name(EmitMode mode) { return mode_names[mode]; }

void command_print_help(void) {
  fputs("usage: irkc [options] model.irk [-o out/model.c]\n"
        "       irkc run [-n RANKS] [-D name=EXPR]... model.irk [program arguments]\n"
        "       irkc --check [-D name=EXPR]... model.irk\n"
        "\n"
        "Compiles a time-dependent PDE and a Runge-Kutta method to C. \"irkc run\" also builds\n"
        "and runs the program; \"irkc run model.irk --help\" lists the program's arguments.\n"
        "\n"
        "  -o FILE.c       write FILE.c, FILE.h and a Makefile (default: the model's name)\n"
        "  --emit=program  a stand-alone program (the default)\n"
        "  --emit=library  a stepper for a host program that uses PETSc\n"
        "  --emit=kernels  element kernels that need only libm\n"
        "  --prefix NAME   what the emitted names start with (default: the output's name)\n"
        "  --no-makefile   write the C and its header alone\n"
        "  --check         report the model's errors and write nothing\n"
        "  -D name=EXPR    replace the value first assigned to name at top level\n"
        "  -n RANKS        run on this many MPI ranks\n"
        "  --help, --version\n"
        "\n"
        "Environment: CC and CFLAGS build the program, MPIEXEC starts its ranks, and IRKC_CACHE\n"
        "is where it is kept (default: ~/.cache/irkc).\n"
        "Exit status: 0 done; 1 the model, a file or the solve failed; 2 wrong usage.\n",
        stdout);
}

typedef struct {
  Arena *arena;
  char **next, **end;
  Command *command;
} Words;

/* Takes "NAME VALUE", or "--name=VALUE" and "-nVALUE". A value that is missing comes back as "". */
static const char *take_option(Words *words, const char *name) {
  const char *word = *words->next;
  const size_t length = strlen(name);
  const bool is_long = name[1] == '-';
  if (strncmp(word, name, length) != 0) return NULL;
  if (is_long && word[length] && word[length] != '=') return NULL;
  words->next++;
  if (word[length]) return word + length + is_long;
  return words->next < words->end ? *words->next++ : "";
}

static bool take_flag(Words *words, const char *name) {
  if (strcmp(*words->next, name) != 0) return false;
  words->next++;
  return true;
}

static bool is_name_character(char c) { return isalnum((unsigned char)c) || c == '_'; }

static bool set_prefix(Command *command, const char *value) {
  bool valid = isalpha((unsigned char)value[0]);
  for (const char *c = value; *c; c++) valid = valid && is_name_character(*c);
  command->prefix = value;
  return valid || fail("--prefix needs letters, digits and _, a letter first, not '%s'", value);
}

static bool set_output(Command *command, const char *value) {
  const char *name = path_name(value);
  const size_t length = strlen(name);
  if (command->output) return fail("-o is given twice");
  command->output = value;
  return (length > 2 && strcmp(name + length - 2, ".c") == 0) ||
         fail("-o needs the name of a file that ends in .c, not '%s'", value);
}

static bool set_mode(Command *command, const char *value) {
  for (EmitMode mode = EMIT_PROGRAM; mode <= EMIT_KERNELS; mode++) {
    command->mode = mode;
    if (strcmp(value, mode_names[mode]) == 0) return true;
  }
  return fail("--emit takes program, library or kernels, not '%s'", value);
}

static bool set_ranks(Command *command, const char *value) {
  char *end;
  const long ranks = strtol(value, &end, 10);
  if (*end || ranks < 1 || ranks > INT_MAX)
    return fail("-n needs a positive whole number of ranks, not '%s'", value);
  command->ranks = (int)ranks;
  return true;
}

static bool add_define(Arena *arena, Command *command, const char *value) {
  const char *equals = strchr(value, '=');
  if (!equals || equals == value || !equals[1]) return fail("-D needs name=EXPR, not '%s'", value);
  ARENA_PUSH(arena, command->defines, command->num_defines, value);
  return true;
}

static bool parse_run_option(Words *words) {
  const char *value = take_option(words, "-n");
  if (value) return set_ranks(words->command, value);
  return fail("irkc run has no option '%s'; the program's own options go after the model",
              *words->next);
}

static bool parse_compile_option(Words *words) {
  Command *command = words->command;
  const char *value;
  if ((value = take_option(words, "-o"))) return set_output(command, value);
  if ((value = take_option(words, "--emit"))) return set_mode(command, value);
  if (take_flag(words, "--check"))
    command->task = TASK_CHECK;
  else if (take_flag(words, "--no-makefile"))
    command->no_makefile = true;
  else if (take_option(words, "-n"))
    return fail("-n belongs to 'irkc run'");
  else
    return fail("unknown option '%s'", *words->next);
  return true;
}

static bool parse_option(Words *words) {
  Command *command = words->command;
  const char *value;
  if ((value = take_option(words, "-D"))) return add_define(words->arena, command, value);
  if ((value = take_option(words, "--prefix"))) return set_prefix(command, value);
  if (take_flag(words, "--help") || take_flag(words, "-h"))
    command->task = TASK_HELP;
  else if (take_flag(words, "--version"))
    command->task = TASK_VERSION;
  else
    return command->task == TASK_RUN ? parse_run_option(words) : parse_compile_option(words);
  return true;
}

/* The program gets all of them, but its kernels must be made for the cells of --mesh. */
static void take_program_arguments(Words *words) {
  words->command->arguments = words->next;
  words->command->num_arguments = (int)(words->end - words->next);
  while (words->next < words->end) {
    const char *mesh = take_option(words, "--mesh");
    if (!mesh) words->next++;
    if (mesh && *mesh) words->command->mesh = mesh;
  }
}

static bool parse_words(Words *words) {
  Command *command = words->command;
  bool options_ended = false;
  if (words->next < words->end && take_flag(words, "run")) command->task = TASK_RUN;
  while (words->next < words->end) {
    if (!options_ended && take_flag(words, "--")) {
      options_ended = true;
    } else if (!options_ended && **words->next == '-') {
      if (!parse_option(words)) return false;
      if (command->task == TASK_HELP || command->task == TASK_VERSION) return true;
    } else if (command->model) {
      return fail("one model at a time, but both '%s' and '%s' are given", command->model,
                  *words->next);
    } else {
      command->model = *words->next++;
      if (command->task == TASK_RUN) take_program_arguments(words);
    }
  }
  return command->model || fail("no model file is given");
}

bool command_parse(Arena *arena, int argc, char **argv, Command *command) {
  *command = (Command){.task = TASK_WRITE, .mode = EMIT_PROGRAM, .ranks = 1};
  Words words = {.arena = arena, .next = argv + 1, .end = argv + argc, .command = command};
  if (parse_words(&words)) return true;
  fputs("Try 'irkc --help' for the usage.\n", stderr);
  return false;
}

const char *command_prefix(Arena *arena, const Command *command) {
  if (command->prefix) return command->prefix;
  char *name = path_stem(arena, command->output ? command->output : command->model);
  for (char *c = name; *c; c++)
    if (!is_name_character(*c)) *c = '_';
  const bool usable = isalpha((unsigned char)name[0]) && strcmp(name, "irk") != 0;
  return usable ? name : arena_printf(arena, "model_%s", name);
}
