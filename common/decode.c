#include "common/decode.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD };

/* `capacity` is a first guess, since a pipe does not know its length. */
static int read_to_end(int file, size_t capacity, size_t limit, IrkBytes *contents) {
  for (;; capacity = capacity > limit / 2 ? limit + 1 : 2 * capacity) {
    char *grown = realloc(contents->bytes, capacity + 1);
    if (!grown) return ENOMEM;
    contents->bytes = grown;
    while (contents->length < capacity) {
      const ssize_t count = read(file, grown + contents->length, capacity - contents->length);
      if (count < 0 && errno == EINTR) continue;
      if (count < 0) return errno;
      contents->length += (size_t)count;
      if (contents->length > limit) return EFBIG;
      grown[contents->length] = '\0';
      if (count == 0) return 0;
    }
  }
}

int irk_read_file(const char *path, size_t limit, IrkBytes *contents) {
  *contents = (IrkBytes){0};
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return errno;
  struct stat status;
  int error;
  if (fstat(file, &status) != 0)
    error = errno;
  else if (S_ISDIR(status.st_mode))
    error = EISDIR;
  else if ((size_t)status.st_size > limit)
    error = EFBIG;
  else
    error = read_to_end(file, (size_t)status.st_size + 4096, limit, contents);
  close(file);
  if (error) {
    free(contents->bytes);
    *contents = (IrkBytes){0};
  }
  return error;
}

int irk_utf8_next(const char *bytes, size_t length, unsigned *code) {
  static const unsigned smallest[] = {0, 0, 0x80, 0x800, 0x10000};
  if (length == 0) return 0;
  const unsigned lead = (unsigned char)bytes[0];
  *code = lead;
  if (lead < 0x80) return 1;
  const int count = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC0 || lead >= 0xF8 || length < (size_t)count) return 0;
  *code = lead & (0x7FU >> count);
  for (int n = 1; n < count; n++) {
    if ((bytes[n] & 0xC0) != 0x80) return 0;
    *code = *code << 6 | (bytes[n] & 0x3F);
  }
  const bool surrogate = *code >= 0xD800 && *code < 0xE000;
  return *code < smallest[count] || *code > 0x10FFFF || surrogate ? 0 : count;
}

int irk_utf8_put(unsigned code, char bytes[4]) {
  static const unsigned lead[] = {0, 0xC0, 0xE0, 0xF0};
  const int extra = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  bytes[0] = (char)(lead[extra] | code >> 6 * extra);
  for (int n = 1; n <= extra; n++) bytes[n] = (char)(0x80 | (code >> 6 * (extra - n) & 0x3F));
  return 1 + extra;
}

typedef enum { UTF8, UTF16_LITTLE, UTF16_BIG } Encoding;

static Encoding detect_encoding(const char *bytes, size_t length) {
  if (length < 2) return UTF8;
  if (memcmp(bytes, "\xFF\xFE", 2) == 0) return UTF16_LITTLE;
  if (memcmp(bytes, "\xFE\xFF", 2) == 0) return UTF16_BIG;
  const size_t units = length / 2 < 32 ? length / 2 : 32;
  size_t little = 0, big = 0;
  for (size_t n = 0; n < units; n++) {
    little += bytes[2 * n] && !bytes[2 * n + 1];
    big += !bytes[2 * n] && bytes[2 * n + 1];
  }
  if (2 * little > units) return UTF16_LITTLE;
  return 2 * big > units ? UTF16_BIG : UTF8;
}

bool irk_is_utf16(const char *bytes, size_t length) {
  return detect_encoding(bytes, length) != UTF8;
}

static unsigned utf16_unit(const char *bytes, Encoding encoding) {
  const unsigned first = (unsigned char)bytes[0], second = (unsigned char)bytes[1];
  return encoding == UTF16_BIG ? first << 8 | second : second << 8 | first;
}

/* These two decode one character, whatever the bytes, and return how many they took. */
static int next_of_utf16(const char *bytes, size_t length, Encoding encoding, unsigned *code) {
  *code = REPLACEMENT;
  if (length < 2) return 1;
  const unsigned high = utf16_unit(bytes, encoding);
  if (high < 0xD800 || high >= 0xE000) {
    *code = high;
    return 2;
  }
  const unsigned low = length < 4 ? 0 : utf16_unit(bytes + 2, encoding);
  if (high >= 0xDC00 || low < 0xDC00 || low >= 0xE000) return 2;
  *code = 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
  return 4;
}

static int next_of_bytes(const char *bytes, size_t length, unsigned *code) {
  /* Where Windows-1252 departs from Latin-1, from 0x80 on. */
  static const unsigned short windows[32] = {
      0x20AC, 0x81,   0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
      0x2039, 0x0152, 0x8D,   0x017D, 0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
      0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x9D,   0x017E, 0x0178};
  const int count = irk_utf8_next(bytes, length, code);
  if (count) return count;
  const unsigned byte = (unsigned char)bytes[0];
  *code = byte >= 0x80 && byte < 0xA0 ? windows[byte - 0x80] : byte;
  return 1;
}

int irk_decode_text(const char *bytes, size_t length, IrkBytes *text) {
  *text = (IrkBytes){.bytes = malloc(3 * length + 1)}; /* no byte becomes more than three */
  if (!text->bytes) return ENOMEM;
  const Encoding encoding = detect_encoding(bytes, length);
  unsigned previous = 0, code;
  for (size_t at = 0; at < length; previous = code) {
    const bool first = at == 0;
    at += (size_t)(encoding == UTF8 ? next_of_bytes(bytes + at, length - at, &code)
                                    : next_of_utf16(bytes + at, length - at, encoding, &code));
    if ((first && code == BYTE_ORDER_MARK) || (previous == '\r' && code == '\n')) continue;
    text->length += (size_t)irk_utf8_put(code == '\r' ? '\n' : code, text->bytes + text->length);
  }
  text->bytes[text->length] = '\0';
  return 0;
}
