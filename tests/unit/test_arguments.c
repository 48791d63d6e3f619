#include "app/arguments.h"
#include "suite.h"

#include <string.h>

static const IrkConstant constants[] = {{"N", 0, 1}, {"ν", 1, 1}, {"wind", 2, 2}};
static const IrkModel model = {.num_constants = 3, .constants = constants};

/* Splits the line at its spaces, in place. */
static IrkArguments parse(char *line) {
  char *argv[32] = {"model"};
  int argc = 1;
  for (char *word = strtok(line, " "); word; word = strtok(NULL, " ")) argv[argc++] = word;
  IrkArguments arguments;
  irk_arguments_parse(&model, argc, argv, &arguments);
  return arguments;
}

START_TEST(words_come_in_any_order) {
  char line[] = "-ksp_monitor N=4 --csv a=b.csv -shift -1 wind=(1,-1/4) --every=3 -pc_type lu "
                "--quiet ν=1e-3 N=8 --at 0.5,1";
  IrkArguments arguments = parse(line);
  ck_assert_str_eq(arguments.complaint, "");
  ck_assert_str_eq(arguments.csv, "a=b.csv");
  ck_assert(arguments.quiet && arguments.every == 3 && arguments.times.count == 2);
  ck_assert_double_eq(arguments.settings[0].list[0], 8);
  ck_assert_double_eq(arguments.settings[1].list[0], 1e-3);
  ck_assert_double_eq(arguments.settings[2].list[1], -0.25);
  const char *for_petsc[] = {"model", "-ksp_monitor", "-shift", "-1", "-pc_type", "lu"};
  ck_assert_int_eq(arguments.petsc_argc, 6);
  for (int i = 0; i < 6; i++) ck_assert_str_eq(arguments.petsc_argv[i], for_petsc[i]);
  irk_arguments_destroy(&model, &arguments);
}
END_TEST

static const struct {
  char line[32];
  const char *complaint;
} mistakes[] = {
    {"n=3", "N, ν, wind"},    {"N=", "finite number"},     {"N=3x", "'3x'"},
    {"ν=0,5", "'0,5'"},       {"N=nan", "finite number"},  {"N=1/0", "finite number"},
    {"wind=1", "2 numbers"},  {"--csv", "FILE"},           {"--csv --quiet", "FILE"},
    {"--cvs x", "--csv"},     {"--every 0", "from 1 up"},  {"--every 2.5", "whole number"},
    {"--at 1,,2", "times"},   {"--quiet=1", "no value"},   {"--output u.vtk", ".pvd"},
    {"--plot u.png", ".svg"}, {"--plot u.svg", "monitor"}, {"-D degree=2", "before the model"},
    {"stray", "'stray'"},
};

START_TEST(a_mistake_is_named) {
  char line[sizeof mistakes->line];
  memcpy(line, mistakes[_i].line, sizeof line);
  IrkArguments arguments = parse(line);
  ck_assert_msg(strstr(arguments.complaint, mistakes[_i].complaint), "%s", arguments.complaint);
  irk_arguments_destroy(&model, &arguments);
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("arguments");
  tcase_add_test(tests, words_come_in_any_order);
  tcase_add_loop_test(tests, a_mistake_is_named, 0, sizeof mistakes / sizeof *mistakes);
  Suite *suite = suite_create("arguments");
  suite_add_tcase(suite, tests);
  return suite;
}
