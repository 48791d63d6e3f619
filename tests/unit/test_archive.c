#include "io/archive.h"
#include "suite.h"

#include <stdlib.h>

static const double numbers[] = {1.5, -0.0, 1e-310};

/* The caller frees `*bytes`. */
static IrkArchive sample(char **bytes) {
  size_t length = 0;
  FILE *stream = open_memstream(bytes, &length);
  IrkArchiveWriter writer;
  irk_archive_start(&writer, stream);
  irk_archive_put_text(&writer, "a/", "eight", "12345678");
  irk_archive_put_numbers(&writer, "b/", "ν", 3, numbers);
  irk_archive_finish(&writer);
  fclose(stream);
  return (IrkArchive){*bytes, length};
}

/* The check value in catalogues of CRCs, however the bytes are split. */
START_TEST(checksum_is_crc32) {
  IrkChecksum checksum;
  const char *text = "123456789";
  irk_checksum_start(&checksum);
  irk_checksum_add(&checksum, text, _i);
  irk_checksum_add(&checksum, text + _i, 9 - _i);
  ck_assert_uint_eq(checksum.value, 0xCBF43926U);
}
END_TEST

START_TEST(records_come_back_bit_for_bit) {
  char *bytes = NULL;
  const IrkArchive archive = sample(&bytes);
  ck_assert_ptr_null(irk_archive_fault(archive));
  ck_assert_str_eq(irk_archive_find(archive, "a/", "eight").text, "12345678");
  const IrkRecord record = irk_archive_find(archive, "b/", "ν");
  ck_assert_uint_eq(record.count, 3);
  ck_assert_mem_eq(record.numbers, numbers, sizeof numbers);
  ck_assert_ptr_null(irk_archive_find(archive, "a/", "ν").name);
  free(bytes);
}
END_TEST

START_TEST(every_cut_and_every_flipped_bit_is_noticed) {
  char *bytes = NULL;
  const IrkArchive archive = sample(&bytes);
  unsigned char *raw = (unsigned char *)bytes;
  for (size_t at = 0; at < archive.length; at++) {
    ck_assert_ptr_nonnull(irk_archive_fault((IrkArchive){bytes, at}));
    for (int bit = 0; bit < 8; bit++) {
      raw[at] ^= 1U << bit;
      ck_assert_ptr_nonnull(irk_archive_fault(archive));
      raw[at] ^= 1U << bit;
    }
  }
  free(bytes);
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("archive");
  tcase_add_loop_test(tests, checksum_is_crc32, 0, 10);
  tcase_add_test(tests, records_come_back_bit_for_bit);
  tcase_add_test(tests, every_cut_and_every_flipped_bit_is_noticed);
  Suite *suite = suite_create("archive");
  suite_add_tcase(suite, tests);
  return suite;
}
