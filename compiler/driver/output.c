#include "driver/output.h"

#include "driver/files.h"
#include "driver/makefile.h"

#include <errno.h>
#include <string.h>

static const char *output_stem(Arena *arena, const Command *command) {
  return path_stem(arena, command->output ? command->output : command->model);
}

const char *output_header_name(Arena *arena, const Command *command) {
  return arena_printf(arena, "%s.h", output_stem(arena, command));
}

static bool spares_input(const char *path, const Command *command, const Model *model) {
  if (same_file(path, command->model))
    return fail("writing %s would overwrite the model; choose another name with -o", path);
  if (model->mesh.path && same_file(path, model->mesh.path))
    return fail("writing %s would overwrite the mesh; choose another name with -o", path);
  return true;
}

/* For a file that the user did not name. All that irkc emits mentions it in the first line. */
static bool spares_others_work(Arena *arena, const char *path) {
  const char *old = file_read(arena, path);
  if (!old || !*old) return true;
  const char *mention = strstr(old, "irkc");
  return (mention && mention < old + strcspn(old, "\n")) ||
         fail("%s is there already and irkc did not write it; remove it, or choose another name "
              "with -o",
              path);
}

bool output_write(Arena *arena, const Command *command, const Toolchain *toolchain,
                  const Model *model, const Emitted *emitted) {
  const char *folder = command->output ? path_folder(arena, command->output) : ".";
  const char *stem = output_stem(arena, command);
  const char *program = path_join(arena, folder, stem);
  const char *source = arena_printf(arena, "%s.c", program);
  const char *header = path_join(arena, folder, output_header_name(arena, command));

  if (strpbrk(stem, "\"\\\n\r"))
    return fail("C cannot include a header called %s; choose another name with -o", header);
  if (!make_folders(arena, folder, 0777))
    return fail("cannot make the folder %s: %s", folder, strerror(errno));
  if (!spares_input(source, command, model) || !spares_input(header, command, model)) return false;
  if (!command->no_makefile && !spares_input(program, command, model)) return false;
  if (!command->output && !spares_others_work(arena, source)) return false;

  return spares_others_work(arena, header) &&
         file_write(arena, header, text_string(&emitted->header)) &&
         file_write(arena, source, text_string(&emitted->source)) &&
         (command->no_makefile || makefile_write(arena, command, toolchain, source));
}
