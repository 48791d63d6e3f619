/* Tables of numbers in the header. */
#include "embed/offer.h"
#include "emit/writer.h"

#include <string.h>

enum { LINE_WIDTH = 100 };

/* Appends an item of an initialiser, on a new line if it is too long for this one. */
static void print_item(Text *out, const char *item, bool after_space) {
  const size_t column = strlen(strrchr(text_string(out), '\n') + 1);
  const char *gap = column + strlen(item) + 1 > LINE_WIDTH ? "\n    " : after_space ? " " : "";
  text_printf(out, "%s%s", gap, item);
}

void print_table(Text *out, const char *type, const char *name, int rows, int columns,
                 const double *entries) {
  Text table = {.arena = out->arena};
  text_printf(&table, "$_TABLE %s $_%s", type, name);
  if (rows > 0) text_printf(&table, "[%d]", rows);
  text_printf(&table, "[%d] = {\n    ", columns);
  const int count = rows > 0 ? rows * columns : columns;
  for (int n = 0; n < count; n++) {
    const bool opens = rows > 0 && n % columns == 0, closes = rows > 0 && (n + 1) % columns == 0;
    const char *entry = strcmp(type, "int") == 0 ? arena_printf(out->arena, "%d", (int)entries[n])
                                                 : c_double(out->arena, entries[n]);
    print_item(&table,
               arena_printf(out->arena, "%s%s%s%s", opens ? "{" : "", entry, closes ? "}" : "",
                            n + 1 < count ? "," : "};"),
               n > 0);
  }
  text_printf(out, "%s\n", text_string(&table));
}
