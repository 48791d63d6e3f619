/* Words and numbers of an MSH file, ASCII or binary. The first failure is kept for the user; after
 * it every read gives zero, so that callers need only test `failed` in their loops. */
#ifndef IRK_COMMON_GMSH_SCAN_H
#define IRK_COMMON_GMSH_SCAN_H

#include "common/gmsh.h"

#include <stdint.h>

typedef struct {
  const char *name;
  const char *begin, *at, *end;
  const char *token; /* where the last word began */
  bool binary;       /* the file is; some of its sections are text all the same */
  bool in_binary;    /* the numbers at hand are */
  bool big_endian;
  int size_bytes; /* of a size_t on the machine that wrote the file */
  bool failed;
  IrkGmshError *error;
} IrkScanner;

typedef struct {
  const char *text;
  int length;
} IrkWord;

/** Records why the file is refused, with the line of `place` unless that is NULL. Returns false. */
bool irk_scan_fail(IrkScanner *in, const char *place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/** The next word, or the rest of the line without its outer blanks; empty if there is none. */
IrkWord irk_scan_word(IrkScanner *in);
IrkWord irk_scan_line(IrkScanner *in);
bool irk_word_is(IrkWord word, const char *text);

/** In a binary file, turns to the binary numbers that follow this line. */
void irk_scan_begin_binary(IrkScanner *in);

/** Numbers that a binary file holds as int, size_t and double. */
int irk_scan_int(IrkScanner *in);
int64_t irk_scan_size(IrkScanner *in);
double irk_scan_real(IrkScanner *in);

/** Returns a claimed number of `things`, or refuses it if the rest of the file is too short. */
int irk_scan_count(IrkScanner *in, int64_t count, const char *things);

/** Both end the section that began with the word `section`: here, or wherever it does end. */
void irk_scan_end_section(IrkScanner *in, IrkWord section);
void irk_scan_skip_section(IrkScanner *in, IrkWord section);

/** Zeroed memory from calloc, or NULL after a failure. */
void *irk_scan_allocate(IrkScanner *in, size_t count, size_t size);

/** Lists grow with what a file holds, never by what it claims. A failure leaves one as it was. */
#define IRK_LIST(Type)                                                                             \
  struct {                                                                                         \
    Type *items;                                                                                   \
    int count, capacity;                                                                           \
  }
#define IRK_APPEND(in, list, item)                                                                 \
  do {                                                                                             \
    if ((list).count == (list).capacity)                                                           \
      (list).items = irk_scan_grow(in, (list).items, &(list).capacity, sizeof *(list).items);      \
    if ((list).count < (list).capacity) (list).items[(list).count++] = (item);                     \
  } while (0)

void *irk_scan_grow(IrkScanner *in, void *items, int *capacity, size_t size);

#endif
