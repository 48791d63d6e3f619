/* --help: the model's Constants with their defaults, and the options. */
#include "app/run.h"
#include "io/collective.h"
#include "io/text.h"

#include <math.h>

static void print_constant(const IrkConstant *constant, const double *values) {
  printf("  %s=", constant->name);
  for (int i = 0; i < constant->size; i++)
    printf("%s%s", i ? "," : "",
           isnan(values[i]) ? "(computed on the mesh)" : irk_numeral(values[i]).text);
  putchar('\n');
}

PetscErrorCode irk_help_print(const IrkProgram *run) {
  const IrkModel *model = run->model;
  double *values = NULL;
  PetscFunctionBeginUser;
  if (run->root)
    printf("usage: %s [NAME=VALUE]... [OPTION]...\n\nSolves %s by %s.\n\n%s\n", run->program,
           model->name, model->stepper.tableau.name,
           model->num_constants ? "Constants, with their defaults:" : "It has no Constants.");
  PetscCall(PetscMalloc1(model->num_slots, &values));
  for (int i = 0; i < model->num_constants; i++) {
    const IrkConstant *constant = &model->constants[i];
    PetscCall(irk_stepper_get_constant_array(run->stepper, constant->name, constant->size, values));
    if (run->root) print_constant(constant, values);
  }
  PetscCall(PetscFree(values));
  if (run->root) {
    puts("\nOptions:");
    irk_arguments_describe(stdout);
  }
  PetscCall(irk_check_written(run->comm, "standard output", irk_flush(stdout)));
  PetscFunctionReturn(0);
}
