/* Files as people save them: reading one whole, and bringing its text to plain UTF-8. */
#ifndef IRK_COMMON_DECODE_H
#define IRK_COMMON_DECODE_H

#include <stdbool.h>
#include <stddef.h>

/** Memory from malloc, which its holder frees. A NUL follows the last byte; others may precede. */
typedef struct {
  char *bytes;
  size_t length;
} IrkBytes;

/** Reads a file or a pipe to its end. Returns 0, or an errno value and no memory: EFBIG if it holds
 *  more than `limit` bytes, EISDIR for a folder. */
int irk_read_file(const char *path, size_t limit, IrkBytes *contents);

/** Whether text is UTF-16: by its byte order mark or, without one, by the zeros of its ASCII. */
bool irk_is_utf16(const char *bytes, size_t length);

/** Converts text to valid UTF-8 with no byte order mark, and with "\n" for CRLF and CR. It reads
 *  UTF-8 and UTF-16, and takes any byte that is not UTF-8 for Windows-1252, which extends Latin-1.
 *  Returns 0 or ENOMEM. */
int irk_decode_text(const char *bytes, size_t length, IrkBytes *text);

/** The length of the UTF-8 sequence at `bytes`, whose character goes to `code`; 0 if invalid. */
int irk_utf8_next(const char *bytes, size_t length, unsigned *code);

/** Writes a character as UTF-8, and returns the number of bytes. */
int irk_utf8_put(unsigned code, char bytes[4]);

#endif
