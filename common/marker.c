#include "common/marker.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MAX_LISTED = 40 };

bool irk_marker_names(const IrkMarker *marker, const IrkGmshGroup *group) {
  if (marker->name) return group->name && strcmp(group->name, marker->name) == 0;
  return group->number == marker->number;
}

static bool exists(const IrkMarker *marker, const IrkGmshGroups *groups) {
  for (int n = 0; n < groups->count; n++)
    if (irk_marker_names(marker, &groups->list[n])) return true;
  return false;
}

/* Adds as much as there is room for. */
__attribute__((format(printf, 2, 3))) static void say(IrkGmshError *error, const char *format,
                                                      ...) {
  const size_t used = strlen(error->message);
  va_list args;
  va_start(args, format);
  vsnprintf(error->message + used, sizeof error->message - used, format, args);
  va_end(args);
}

/* As in: the mesh has no facet marker 7; it has 1, 2, 3 ("inlet") */
static void explain(const IrkMarker *marker, const IrkGmshGroups *groups, const char *kind,
                    IrkGmshError *error) {
  error->message[0] = '\0';
  if (marker->name)
    say(error, "the mesh has no %s marker \"%.200s\"", kind, marker->name);
  else
    say(error, "the mesh has no %s marker %d", kind, marker->number);
  say(error, "; it has %s", groups->count ? "" : "none");
  for (int n = 0; n < groups->count && n < MAX_LISTED; n++) {
    say(error, "%s%d", n ? ", " : "", groups->list[n].number);
    if (groups->list[n].name) say(error, " (\"%s\")", groups->list[n].name);
  }
  if (groups->count > MAX_LISTED) say(error, " and %d more", groups->count - MAX_LISTED);
}

bool irk_markers_exist(const IrkMarkers *markers, const IrkGmshGroups *groups, const char *kind,
                       IrkGmshError *error) {
  for (int n = 0; n < markers->count; n++) {
    if (exists(&markers->list[n], groups)) continue;
    explain(&markers->list[n], groups, kind, error);
    return false;
  }
  return true;
}
