#include "io/series.h"

#include "common/decode.h"
#include "io/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_INDEX = 1 << 30 };

static const char ENTRY_START[] = "<DataSet timestep=\"";

static int name_next_frame(IrkSeries *series) {
  const char *dot = strrchr(irk_path_name(series->path), '.');
  const int stem = (int)(dot ? (size_t)(dot - series->path) : strlen(series->path));
  const int length = snprintf(series->frame_path, IRK_PATH_SIZE, "%.*s_%zu.vtu", stem, series->path,
                              series->num_frames);
  return length < IRK_PATH_SIZE ? 0 : ENAMETOOLONG;
}

/* Lists the frame that was last named. */
static int add_entry(IrkSeries *series, double time) {
  enum { LONGEST_ESCAPE = 8, MARKUP = 128 };
  const char *name = irk_path_name(series->frame_path);
  const size_t room = LONGEST_ESCAPE * strlen(name) + MARKUP;
  char *entries = realloc(series->entries, series->length + room);
  if (!entries) return ENOMEM;
  series->entries = entries;
  FILE *line = fmemopen(entries + series->length, room, "w");
  if (!line) return errno;
  fprintf(line, "%s%s\" part=\"0\" file=\"", ENTRY_START, irk_numeral(time).text);
  irk_write_xml(line, name);
  fputs("\"/>\n", line);
  series->length += (size_t)ftell(line);
  series->num_frames++;
  return fclose(line) == 0 ? 0 : errno;
}

static int write_index(const IrkSeries *series) {
  IrkFile draft;
  const int error = irk_file_open(&draft, series->path);
  if (error) return error;
  fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n",
        draft.stream);
  fwrite(series->entries, 1, series->length, draft.stream);
  fputs("</Collection>\n</VTKFile>\n", draft.stream);
  return irk_file_commit(&draft, series->durable);
}

static int write_frame(const char *path, const IrkVtu *vtu, double time, bool durable) {
  IrkFile draft;
  const int error = irk_file_open(&draft, path);
  if (error) return error;
  irk_vtu_write(vtu, time, draft.stream);
  return irk_file_commit(&draft, durable);
}

int irk_series_resume(IrkSeries *series, double time) {
  if (irk_path_is_special(series->path)) return 0;
  IrkBytes index;
  int error = irk_read_file(series->path, LARGEST_INDEX, &index);
  if (error) return error == ENOENT ? 0 : error;
  for (const char *next = index.bytes; !error && (next = strstr(next, ENTRY_START));) {
    next += strlen(ENTRY_START);
    const double frame_time = strtod(next, NULL);
    if (frame_time > time) break;
    error = name_next_frame(series);
    if (!error) error = add_entry(series, frame_time);
  }
  free(index.bytes);
  return error || series->num_frames == 0 ? error : write_index(series);
}

int irk_series_add(IrkSeries *series, const IrkVtu *vtu, double time, const char **culprit) {
  *culprit = series->path;
  if (irk_path_is_special(series->path)) return write_frame(series->path, vtu, time, false);
  *culprit = series->frame_path;
  int error = name_next_frame(series);
  if (!error) error = write_frame(series->frame_path, vtu, time, series->durable);
  if (error) return error;
  *culprit = series->path;
  error = add_entry(series, time);
  return error ? error : write_index(series);
}

void irk_series_destroy(IrkSeries *series) {
  free(series->entries);
  *series = (IrkSeries){0};
}
