#include "stepper/names.h"

#include <string.h>

static const char *name_at(const IrkModel *model, IrkNamedKind kind, int index) {
  if (kind == IRK_NAMED_CONSTANT) return model->constants[index].name;
  if (kind == IRK_NAMED_FUNCTION) return model->functions[index].name;
  return model->monitors[index].name;
}

PetscErrorCode irk_names_find(MPI_Comm comm, const IrkModel *model, IrkNamedKind kind,
                              const char *name, int *index) {
  static const char *const nouns[] = {"Constant", "Function", "monitor"};
  const int counts[] = {model->num_constants, model->num_functions, model->num_monitors};
  char known[1024] = "";
  PetscFunctionBeginUser;
  PetscCheck(name, comm, PETSC_ERR_ARG_NULL, "the name of the %s is NULL", nouns[kind]);
  for (*index = 0; *index < counts[kind]; ++*index) {
    const char *candidate = name_at(model, kind, *index);
    if (!candidate) continue;
    if (strcmp(candidate, name) == 0) PetscFunctionReturn(0);
    if (known[0]) PetscCall(PetscStrlcat(known, ", ", sizeof known));
    PetscCall(PetscStrlcat(known, candidate, sizeof known));
  }
  SETERRQ(comm, PETSC_ERR_USER_INPUT, "the model has no %s named '%s'; it has %s", nouns[kind],
          name, known[0] ? known : "none");
}
