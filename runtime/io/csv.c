#include "io/csv.h"

#include "io/file.h"
#include "io/text.h"

#include <errno.h>
#include <unistd.h>

static void write_row(FILE *stream, const IrkHistory *history, size_t row) {
  const double *values = irk_history_row(history, row);
  for (int column = 0; column < irk_history_width(history); column++)
    fprintf(stream, "%s%.17g", column > 0 ? "," : "", values[column]);
  fputc('\n', stream);
}

static void write_all(FILE *stream, const IrkHistory *history) {
  for (int column = 0; column < irk_history_width(history); column++) {
    if (column > 0) fputc(',', stream);
    irk_write_csv(stream, irk_history_heading(history, column));
  }
  fputc('\n', stream);
  for (size_t row = 0; row < history->num_rows; row++) write_row(stream, history, row);
}

int irk_csv_open(const char *path, const IrkHistory *history, FILE **stream) {
  IrkFile draft;
  int error = irk_file_open(&draft, path);
  if (error) return error;
  write_all(draft.stream, history);
  if (irk_path_is_special(path)) {
    *stream = draft.stream; /* closing a pipe would send its reader away */
    return irk_flush(*stream);
  }
  error = irk_file_commit(&draft, false);
  if (error) return error;
  *stream = fopen(path, "ab");
  return *stream ? 0 : errno;
}

int irk_csv_append(FILE *stream, const IrkHistory *history) {
  const off_t whole = lseek(fileno(stream), 0, SEEK_END);
  write_row(stream, history, history->num_rows - 1);
  const int error = irk_flush(stream);
  /* Half a row would read as a row with a wrong number in it. */
  if (error && whole > 0 && ftruncate(fileno(stream), whole) != 0) return errno;
  return error;
}
