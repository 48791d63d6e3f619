/* Places, diagnostics, near names, the string table and text. */
#include "base/source.h"
#include "base/suggest.h"
#include "base/table.h"
#include "base/text.h"
#include "suite.h"

#include <math.h>
#include <stdlib.h>

static Arena *arena;
static char *printed;
static size_t printed_size;
static FILE *log_file;

static void set_up(void) {
  arena = arena_create();
  log_file = open_memstream(&printed, &printed_size);
}

static void tear_down(void) {
  fclose(log_file);
  free(printed);
  arena_destroy(arena);
}

static Source *source_of(const char *text) {
  return source_from_bytes(arena, "a/m.irk", text, strlen(text), log_file);
}

static const char *log_text(void) {
  fflush(log_file);
  return printed;
}

static Span span_of(const Source *source, const char *word) {
  const int begin = (int)(strstr(source->text, word) - source->text);
  return (Span){begin, begin + (int)strlen(word)};
}

START_TEST(caret_counts_characters_and_keeps_tabs) {
  Source *source = source_of("a = 1\r\n\tνΩ = gard(u)");
  source_error(source, span_of(source, "gard"), "no '%s'", "gard");
  ck_assert_str_eq(log_text(), "a/m.irk:2:7: error: no 'gard'\n  \tνΩ = gard(u)\n  \t     ^~~~\n");
  ck_assert_int_eq(source->num_errors, 1);
}
END_TEST

START_TEST(columns_do_not_depend_on_the_order_of_asking) {
  const Source *source = source_of("x\nαβ + γ + δ\ny");
  ck_assert_str_eq(source_where(source, span_of(source, "δ")), "m.irk:2:10");
  ck_assert_str_eq(source_where(source, span_of(source, "β")), "m.irk:2:2");
  ck_assert_str_eq(source_where(source, span_of(source, "y")), "m.irk:3:1");
  ck_assert_str_eq(source_where(source, span_of(source, "γ")), "m.irk:2:6");
}
END_TEST

START_TEST(appended_text_has_its_own_origin) {
  Source *source = source_of("a = 1\nb = 2\n");
  const Span span = source_append(source, "-D", "b=3");
  ck_assert_str_eq(source_text(source, span), "b=3");
  ck_assert_str_eq(source_where(source, span), "-D:1:1");
  ck_assert_int_eq(source->length, 12);
}
END_TEST

START_TEST(long_lines_are_clipped_and_control_characters_hidden) {
  Source *source = source_of(arena_printf(arena, "%5000s\033[2Jword%5000s", "", ""));
  source_error(source, span_of(source, "word"), "a\033b");
  ck_assert_uint_lt(strlen(log_text()), 500);
  ck_assert_ptr_null(strchr(log_text(), '\033'));
  ck_assert_ptr_nonnull(strstr(log_text(), "m.irk:1:5005: error"));
}
END_TEST

START_TEST(errors_past_the_limit_are_only_counted) {
  Source *source = source_of("x");
  for (int n = 0; n < 3 * SOURCE_MAX_ERRORS; n++) source_error(source, (Span){0, 1}, "wrong");
  int shown = 0;
  for (const char *at = log_text(); (at = strstr(at, "error:")); at++) shown++;
  ck_assert_int_eq(shown, SOURCE_MAX_ERRORS);
  ck_assert_int_eq(source->num_errors, 3 * SOURCE_MAX_ERRORS);
}
END_TEST

START_TEST(files_that_cannot_be_read_are_named) {
  ck_assert_ptr_null(source_read(arena, "/dev/zero", log_file));
  ck_assert_ptr_null(source_read(arena, "no/such.irk", log_file));
  ck_assert_ptr_nonnull(strstr(log_text(), "/dev/zero: error: the model is larger than the limit"));
  ck_assert_ptr_nonnull(strstr(log_text(), "no/such.irk: error: cannot read"));
}
END_TEST

static const char *const slips[][2] = {{"gard", "grad"},
                                       {"radauIIa", "RadauIIA"},
                                       {"spliting", "splitting"},
                                       {"DX", "dx"},
                                       {"xd", "dx"},
                                       {"RadauIA", "RadauIIA"},
                                       {"w", NULL},
                                       {"velocity", NULL}};

START_TEST(only_near_names_are_suggested) {
  Suggestion suggestion = {.typed = slips[_i][0]};
  const char *const names[] = {"u", "dx", "ds", "grad", "splitting", "RadauIIA"};
  for (size_t n = 0; n < sizeof names / sizeof *names; n++) suggestion_offer(&suggestion, names[n]);
  ck_assert_pstr_eq(suggestion.best, slips[_i][1]);
}
END_TEST

START_TEST(table_keeps_the_order_of_first_insertion) {
  Table table = {.arena = arena};
  int values[1000];
  for (int n = 0; n < 2000; n++)
    table_put(&table, arena_printf(arena, "key%d", n % 1000), n < 1000 ? NULL : &values[n - 1000]);
  ck_assert_int_eq(table.count, 1000);
  for (int n = 0; n < 1000; n++) {
    ck_assert_ptr_eq(table.entries[n].value, &values[n]);
    ck_assert_ptr_eq(table_get(&table, arena_printf(arena, "key%d", n)), &values[n]);
  }
  ck_assert_ptr_null(table_get(&table, "key"));
}
END_TEST

START_TEST(hexadecimal_numbers_are_spelt_as_by_printf) {
  for (int exponent = -1080; exponent <= 1020; exponent += 3) {
    const double numbers[] = {ldexp(1, exponent), ldexp(-1.5, exponent),
                              ldexp(sin(exponent), exponent)};
    for (int n = 0; n < 3; n++) {
      Text text = {.arena = arena};
      text_add_hexadecimal(&text, numbers[n]);
      ck_assert_str_eq(text_string(&text), arena_printf(arena, "%a", numbers[n]));
    }
  }
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("source");
  tcase_add_checked_fixture(tests, set_up, tear_down);
  tcase_add_test(tests, caret_counts_characters_and_keeps_tabs);
  tcase_add_test(tests, columns_do_not_depend_on_the_order_of_asking);
  tcase_add_test(tests, appended_text_has_its_own_origin);
  tcase_add_test(tests, long_lines_are_clipped_and_control_characters_hidden);
  tcase_add_test(tests, errors_past_the_limit_are_only_counted);
  tcase_add_test(tests, files_that_cannot_be_read_are_named);
  tcase_add_loop_test(tests, only_near_names_are_suggested, 0, sizeof slips / sizeof *slips);
  tcase_add_test(tests, table_keeps_the_order_of_first_insertion);
  tcase_add_test(tests, hexadecimal_numbers_are_spelt_as_by_printf);
  Suite *suite = suite_create("source");
  suite_add_tcase(suite, tests);
  return suite;
}
