#include "common/decode.h"
#include "suite.h"

#include <errno.h>
#include <stdlib.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
  const char *bytes;
  size_t length;
  const char *text;
} samples[] = {
    {BYTES(""), ""},
    {BYTES("ν = 1"), "ν = 1"},
    {BYTES("\xEF\xBB\xBFx\r\n\r\ny\rz\n"), "x\n\ny\nz\n"},
    {BYTES("\xE9t\xE9 \x93x\x94"), "été “x”"},
    {BYTES("\xC0\xAF \xED\xA0\xA0 \xE2\x82"), "À¯ í\xC2\xA0\xC2\xA0 â‚"}, /* not UTF-8 */
    {BYTES("\xFF\xFE\xBD\x03\r\0\n\0\x35\xD8\x65\xDC"), "ν\n𝑥"},
    {BYTES("\xFE\xFF\x03\xBD\0="), "ν="},
    {BYTES("x\0=\0y\0"), "x=y"},
    {BYTES("\0x\0=\0y"), "x=y"},
    {BYTES("\xFF\xFE\x35\xD8x\0y"), "\xEF\xBF\xBDx\xEF\xBF\xBD"}, /* half a pair, half a unit */
};

START_TEST(text_becomes_plain_utf8) {
  IrkBytes text;
  ASSERT_OK(irk_decode_text(samples[_i].bytes, samples[_i].length, &text));
  ck_assert_str_eq(text.bytes, samples[_i].text);
  ck_assert_uint_eq(text.length, strlen(samples[_i].text));
  free(text.bytes);
}
END_TEST

START_TEST(reading_names_its_failure) {
  IrkBytes contents;
  ck_assert_int_eq(irk_read_file("no such file", 100, &contents), ENOENT);
  ck_assert_int_eq(irk_read_file(".", 100, &contents), EISDIR);
  ck_assert_int_eq(irk_read_file("/dev/zero", 100000, &contents), EFBIG);
  ck_assert_ptr_null(contents.bytes);
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("decode");
  tcase_add_loop_test(tests, text_becomes_plain_utf8, 0, sizeof samples / sizeof *samples);
  tcase_add_test(tests, reading_names_its_failure);
  Suite *suite = suite_create("decode");
  suite_add_tcase(suite, tests);
  return suite;
}
