/* The model reader either returns a model, or reports an error. */
#include "target.h"

#include "model/model.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  char *messages = NULL;
  size_t length = 0;
  FILE *log = open_memstream(&messages, &length);
  Arena *arena = arena_create();
  Source *source = source_from_bytes(arena, "fuzz.irk", (const char *)data, size, log);
  const Model *model =
      source ? model_build(arena, source, &(ModelOptions){.keeps_mesh = true}) : NULL;
  fclose(log);
  assert(model ? source->num_errors == 0 : length > 0);
  arena_destroy(arena);
  free(messages);
  return 0;
}
