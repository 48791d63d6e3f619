#include "app/arguments.h"

#include "io/path.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

typedef enum { FLAG, PATH, COUNT, TIMES } OptionKind;

typedef struct {
  const char *name, *operand;
  OptionKind kind;
  size_t member; /* of IrkArguments */
  const char *meaning;
} Option;

#define MEMBER(name) offsetof(IrkArguments, name)
static const Option options[] = {
    {"--csv", "FILE", PATH, MEMBER(csv), "write the monitors at every step"},
    {"--stats", "FILE", PATH, MEMBER(stats), "write counts and times as JSON"},
    {"--output", "FILE.pvd", PATH, MEMBER(output), "write the unknown's fields for ParaView"},
    {"--plot", "FILE.svg", PATH, MEMBER(plot), "draw the monitors against time"},
    {"--every", "K", COUNT, MEMBER(every), "print, write fields and save only each K-th step"},
    {"--at", "T1,T2,...", TIMES, MEMBER(times), "report at these times, not after each step"},
    {"--mesh", "FILE", PATH, MEMBER(mesh), "use this Gmsh file, of the same cell type"},
    {"--checkpoint", "FILE", PATH, MEMBER(checkpoint), "save the state as the run goes"},
    {"--restart", "FILE", PATH, MEMBER(restart), "go on from a checkpoint"},
    {"--quiet", "", FLAG, MEMBER(quiet), "print no table, progress or summary"},
    {"--trace", "", FLAG, MEMBER(trace), "show PETSc's stack trace with an error"},
    {"--help", "", FLAG, MEMBER(help), "print this text"},
};
enum { NUM_OPTIONS = sizeof options / sizeof *options };

void irk_arguments_describe(FILE *stream) {
  for (const Option *option = options; option < options + NUM_OPTIONS; option++)
    fprintf(stream, "  %s %-*s%s\n", option->name, 20 - (int)strlen(option->name), option->operand,
            option->meaning);
  fprintf(stream, "  %-21s%s\n", "-ksp_monitor, ...",
          "any PETSc option; it overrides solver_parameters");
}

/* Adds to the complaint. */
__attribute__((format(printf, 2, 3))) static void complain(IrkArguments *arguments,
                                                           const char *format, ...) {
  const size_t used = strlen(arguments->complaint);
  va_list values;
  va_start(values, format);
  vsnprintf(arguments->complaint + used, sizeof arguments->complaint - used, format, values);
  va_end(values);
}

/* Reads finite numbers or quotients, with commas between them and any brackets around them. */
static bool read_numbers(const char *text, IrkNumbers *numbers) {
  free(numbers->list);
  *numbers = (IrkNumbers){.list = malloc((strlen(text) / 2 + 1) * sizeof(double))};
  if (!numbers->list) return false;
  do {
    char *end = NULL;
    text += strspn(text, " ([");
    double number = strtod(text, &end);
    if (end == text) return false;
    if (*end == '/') number /= strtod(end + 1, &end);
    if (!isfinite(number)) return false;
    numbers->list[numbers->count++] = number;
    text = end + strspn(end, " )]");
  } while (*text++ == ',');
  return text[-1] == '\0';
}

static void read_count(IrkArguments *arguments, const Option *option, const char *text,
                       int *count) {
  char *end = NULL;
  const long long number = strtoll(text, &end, 10);
  if (*end || number < 1)
    complain(arguments, "%s needs a whole number from 1 up, not '%s'", option->name, text);
  else
    *count = number < INT_MAX ? (int)number : INT_MAX;
}

static void read_operand(IrkArguments *arguments, const Option *option, const char *text) {
  void *member = (char *)arguments + option->member;
  if (!text || !*text || strncmp(text, "--", 2) == 0)
    complain(arguments, "%s must be followed by %s", option->name, option->operand);
  else if (option->kind == PATH)
    *(const char **)member = text;
  else if (option->kind == COUNT)
    read_count(arguments, option, text, member);
  else if (!read_numbers(text, member))
    complain(arguments, "%s needs times with commas between them, not '%s'", option->name, text);
}

static bool is_spelt(const char *name, const char *word, size_t length) {
  return strlen(name) == length && strncmp(name, word, length) == 0;
}

/* Each of the three readers takes the words from `word` on, and returns how many it used. */

static int read_option(IrkArguments *arguments, char **word) {
  const size_t length = strcspn(*word, "=");
  const char *attached = (*word)[length] ? *word + length + 1 : NULL;
  for (const Option *option = options; option < options + NUM_OPTIONS; option++) {
    if (!is_spelt(option->name, *word, length)) continue;
    if (option->kind != FLAG) {
      read_operand(arguments, option, attached ? attached : word[1]);
      return attached || !word[1] ? 1 : 2;
    }
    if (attached) complain(arguments, "%s takes no value", option->name);
    *(bool *)((char *)arguments + option->member) = true;
    return 1;
  }
  complain(arguments, "there is no option '%.*s'; the options are", (int)length, *word);
  for (int i = 0; i < NUM_OPTIONS; i++) complain(arguments, "%s %s", i ? "," : "", options[i].name);
  return 1;
}

/* The length of NAME if the word is NAME=..., or else 0. */
static size_t setting_name_length(const char *word) {
  const unsigned char *end = (const unsigned char *)word;
  while (isalnum(*end) || *end == '_' || *end >= 0x80) end++;
  return *end == '=' ? (size_t)((const char *)end - word) : 0;
}

static int read_setting(const IrkModel *model, IrkArguments *arguments, char **word) {
  const size_t length = setting_name_length(*word);
  const char *value = *word + length + 1;
  for (int i = 0; i < model->num_constants; i++) {
    const IrkConstant *constant = &model->constants[i];
    if (!is_spelt(constant->name, *word, length)) continue;
    IrkNumbers *setting = &arguments->settings[i];
    if (read_numbers(value, setting) && setting->count == constant->size) return 1;
    if (constant->size == 1)
      complain(arguments, "%s needs a finite number, not '%s'", constant->name, value);
    else
      complain(arguments, "%s needs %d numbers with commas between them, not '%s'", constant->name,
               constant->size, value);
    return 1;
  }
  complain(arguments, "the model has no Constant '%.*s' (irkc's -D sets other names); it has%s",
           (int)length, *word, model->num_constants ? "" : " none");
  for (int i = 0; i < model->num_constants; i++)
    complain(arguments, "%s %s", i ? "," : "", model->constants[i].name);
  return 1;
}

static bool is_petsc_option(const char *word) {
  return word[0] == '-' && isalpha((unsigned char)word[1]);
}

static int read_petsc_option(IrkArguments *arguments, char **word) {
  const char *next = word[1];
  const bool has_value =
      next && !is_petsc_option(next) && strncmp(next, "--", 2) != 0 && !setting_name_length(next);
  arguments->petsc_argv[arguments->petsc_argc++] = word[0];
  if (has_value) arguments->petsc_argv[arguments->petsc_argc++] = word[1];
  return has_value ? 2 : 1;
}

static int read_words(const IrkModel *model, IrkArguments *arguments, char **word) {
  if (strncmp(*word, "--", 2) == 0) return read_option(arguments, word);
  if (setting_name_length(*word)) return read_setting(model, arguments, word);
  if (strcmp(*word, "-h") == 0)
    arguments->help = true;
  else if (strcmp(*word, "-n") == 0 || strncmp(*word, "-D", 2) == 0)
    complain(arguments, "%.2s is an option of irkc run, and goes before the model's file", *word);
  else if (is_petsc_option(*word))
    return read_petsc_option(arguments, word);
  else
    complain(arguments, "'%s' is neither an option nor NAME=VALUE", *word);
  return 1;
}

static void check_together(const IrkModel *model, IrkArguments *arguments) {
  if (arguments->output && !irk_path_has_extension(arguments->output, ".pvd") &&
      !irk_path_is_special(arguments->output))
    complain(arguments, "--output needs a name that ends in .pvd, not '%s'", arguments->output);
  else if (arguments->plot && !irk_path_has_extension(arguments->plot, ".svg") &&
           !irk_path_is_special(arguments->plot))
    complain(arguments, "--plot needs a name that ends in .svg, not '%s'", arguments->plot);
  else if (arguments->plot && model->num_monitors == 0)
    complain(arguments, "--plot has nothing to draw: the model never calls stepper.monitor");
}

void irk_arguments_parse(const IrkModel *model, int argc, char **argv, IrkArguments *arguments) {
  *arguments = (IrkArguments){.settings = calloc(model->num_constants + 1, sizeof(IrkNumbers)),
                              .petsc_argv = calloc(argc + 1, sizeof(char *))};
  if (!arguments->settings || !arguments->petsc_argv) {
    complain(arguments, "out of memory");
    return;
  }
  if (argc > 0) arguments->petsc_argv[arguments->petsc_argc++] = argv[0];
  for (int i = 1; i < argc && !arguments->complaint[0];)
    i += read_words(model, arguments, argv + i);
  if (!arguments->complaint[0]) check_together(model, arguments);
}

void irk_arguments_destroy(const IrkModel *model, IrkArguments *arguments) {
  for (int i = 0; arguments->settings && i < model->num_constants; i++)
    free(arguments->settings[i].list);
  free(arguments->settings);
  free(arguments->times.list);
  free(arguments->petsc_argv);
}
