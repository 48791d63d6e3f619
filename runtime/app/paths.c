/* Before anything is written: no output may destroy an input, or another output. */
#include "app/run.h"
#include "io/collective.h"

#include <stdlib.h>
#include <unistd.h>

typedef struct {
  const char *path; /* NULL if there is none */
  const char *role;
} File;

enum { NUM_FILE_OPTIONS = 5 };

static File output_file(const IrkProgram *run, int index) {
  const IrkArguments *arguments = run->arguments;
  const File options[NUM_FILE_OPTIONS] = {{arguments->csv, "--csv"},
                                          {arguments->stats, "--stats"},
                                          {arguments->output, "--output"},
                                          {arguments->plot, "--plot"},
                                          {arguments->checkpoint, "--checkpoint"}};
  if (index < NUM_FILE_OPTIONS) return options[index];
  return (File){run->model->outputs[index - NUM_FILE_OPTIONS].path, "stepper.output"};
}

static bool is_same_file(const char *path, const char *other) {
  char one[IRK_PATH_SIZE], two[IRK_PATH_SIZE];
  return other && irk_path_resolve(path, one) == 0 && irk_path_resolve(other, two) == 0 &&
         strcmp(one, two) == 0;
}

/* What writing this file would destroy, or NULL. */
static const char *input_at(const IrkProgram *run, const char *path) {
  const IrkArguments *arguments = run->arguments;
  const File inputs[] = {
      {getenv("IRK_MODEL_FILE"), "the model"},
      {run->model->mesh.path, "the mesh"},
      {arguments->mesh, "the mesh"},
      {arguments->petsc_argv[0], "the program"},
      {path == arguments->checkpoint ? NULL : arguments->restart, "the checkpoint of --restart"}};
  if (access(path, F_OK) != 0) return NULL;
  for (size_t i = 0; i < sizeof inputs / sizeof *inputs; i++)
    if (is_same_file(path, inputs[i].path)) return inputs[i].role;
  char real[IRK_PATH_SIZE];
  if (irk_path_resolve(path, real) != 0) return NULL;
  if (irk_path_has_extension(real, ".irk")) return "a model";
  return irk_path_has_extension(real, ".msh") ? "a mesh" : NULL;
}

static void find_clash(const IrkProgram *run, int index, char *complaint) {
  const File file = output_file(run, index);
  if (irk_path_is_special(file.path)) return;
  const char *input = input_at(run, file.path);
  if (input)
    snprintf(complaint, IRK_COMPLAINT_SIZE, "%s would overwrite '%s', which is %s", file.role,
             file.path, input);
  for (int earlier = 0; earlier < index; earlier++)
    if (is_same_file(file.path, output_file(run, earlier).path))
      snprintf(complaint, IRK_COMPLAINT_SIZE, "%s and %s both name the same file, '%s'",
               output_file(run, earlier).role, file.role, file.path);
}

PetscErrorCode irk_paths_check(const IrkProgram *run) {
  PetscFunctionBeginUser;
  for (int index = 0; index < NUM_FILE_OPTIONS + run->model->num_outputs; index++) {
    const char *path = output_file(run, index).path;
    char complaint[IRK_COMPLAINT_SIZE] = "";
    if (!path) continue;
    /* A model names its folders, and Firedrake makes them; on the command line one is a slip. */
    if (index >= NUM_FILE_OPTIONS)
      PetscCall(irk_check_written(run->comm, path, run->root ? irk_path_make_folders(path) : 0));
    if (run->root) find_clash(run, index, complaint);
    PetscCall(irk_check_complaint(run->comm, PETSC_ERR_FILE_WRITE, complaint));
    PetscCall(irk_check_written(run->comm, path, run->root ? irk_file_probe(path) : 0));
  }
  PetscFunctionReturn(0);
}
