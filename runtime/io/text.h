/* Names and numbers as they are spelt in the files that a program writes. Needs no PETSc. */
#ifndef IRK_IO_TEXT_H
#define IRK_IO_TEXT_H

#include <stdio.h>

/** For an attribute in double quotes or an element's content. What XML cannot hold, such as a
 *  control character or a byte that is not UTF-8, becomes U+FFFD. */
void irk_write_xml(FILE *stream, const char *text);

/** A JSON string, with its quotes. */
void irk_write_json(FILE *stream, const char *text);

/** A field of RFC 4180, quoted only where it must be. */
void irk_write_csv(FILE *stream, const char *text);

/** The columns that UTF-8 text takes on a terminal, at one a character. */
int irk_text_width(const char *text);

typedef struct {
  char text[32];
} IrkNumeral;

/** The fewest digits that read back as the same double. */
IrkNumeral irk_numeral(double value);

#endif
