#include "embed/template.h"

#include "emit/writer.h"

#include "embed/templates.inc"

#include <string.h>

Text *filling_hole(Filling *filling, const char *name) {
  for (int n = 0; n < filling->num_holes; n++)
    if (strcmp(filling->holes[n]->name, name) == 0) return &filling->holes[n]->text;
  Hole *hole = ARENA_NEW(filling->arena, Hole, 1);
  *hole = (Hole){name, {.arena = filling->arena}};
  ARENA_PUSH(filling->arena, filling->holes, filling->num_holes, hole);
  return &hole->text;
}

static void print_with_prefix(Text *out, const char *bytes, size_t length, const char *prefix) {
  for (const char *end = bytes + length; bytes < end; bytes++)
    if (*bytes == '$')
      text_printf(out, "%s", prefix);
    else
      text_add(out, bytes, 1);
}

static void print_line(Text *out, const char *line, Filling *filling) {
  for (const char *mark; (mark = strchr(line, '@'));) {
    print_with_prefix(out, line, (size_t)(mark - line), filling->prefix);
    const int length = (int)strcspn(mark + 1, "@");
    const Text *text = filling_hole(filling, arena_printf(out->arena, "%.*s", length, mark + 1));
    const bool ends_line = text->length > 0 && text->bytes[text->length - 1] == '\n';
    print_with_prefix(out, text_string(text), text->length - ends_line, filling->prefix);
    line = mark + length + 2;
  }
  print_with_prefix(out, line, strlen(line), filling->prefix);
  text_add(out, "\n", 1);
}

void template_print(Text *out, const char *const *lines, Filling *filling) {
  for (; *lines; lines++) print_line(out, *lines, filling);
}

const char *template_quote(Arena *arena, const char *text) {
  Text quoted = {.arena = arena};
  for (const char *c = c_string(arena, text); *c; c++)
    text_printf(&quoted, *c == '$' || *c == '*' ? "\\%03o" : "%c", *c);
  return text_string(&quoted);
}
