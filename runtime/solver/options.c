#include "solver/options.h"

#include "precond/precond.h"

#include <string.h>
#include <strings.h>

static PetscErrorCode full_name(const IrkSettings *settings, const char *key, char *name) {
  PetscFunctionBeginUser;
  const int length = snprintf(name, IRK_OPTION_NAME_SIZE, "-%s%s", settings->prefix, key);
  PetscCheck(length < IRK_OPTION_NAME_SIZE, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
             "the name of the solver option '%.40s...' is too long", key);
  PetscFunctionReturn(0);
}

/* The name under which the value is filed once Irksome's spellings are translated. */
static PetscErrorCode restated_name(const IrkSettings *settings, const char *key, char *name) {
  PetscFunctionBeginUser;
  PetscCall(full_name(settings, key, name));
  irk_precond_restate_key(name + 1 + strlen(settings->prefix));
  PetscFunctionReturn(0);
}

/* PETSc's own queries mark an option as read, so this searches the database's printed form. */
PetscErrorCode irk_settings_have(const IrkSettings *settings, const char *key, bool *found) {
  char name[IRK_OPTION_NAME_SIZE];
  char *all;
  char *rest;
  PetscFunctionBeginUser;
  PetscCall(full_name(settings, key, name));
  const size_t length = strlen(name);
  const size_t compared = name[length - 1] == '_' ? length : length + 1;
  PetscCall(PetscOptionsGetAll(NULL, &all));
  *found = false;
  for (char *word = strtok_r(all, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
    if (strncasecmp(word, name, compared) == 0) *found = true;
  PetscCall(PetscFree(all));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_settings_publish(IrkOptions options, const char *prefix, IrkSettings *settings) {
  PetscFunctionBeginUser;
  PetscCall(PetscStrallocpy(prefix ? prefix : "", &settings->prefix));
  PetscCall(PetscCalloc1(options.count, &settings->inserted));
  settings->options = options;
  for (int n = 0; n < options.count; n++) {
    bool overridden;
    PetscCall(irk_settings_have(settings, options.list[n].key, &overridden));
    settings->inserted[n] = !overridden;
  }
  for (int n = 0; n < options.count; n++) {
    char name[IRK_OPTION_NAME_SIZE];
    PetscCall(full_name(settings, options.list[n].key, name));
    if (settings->inserted[n]) PetscCall(PetscOptionsSetValue(NULL, name, options.list[n].value));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_settings_withdraw(IrkSettings *settings) {
  PetscFunctionBeginUser;
  for (int n = 0; n < settings->options.count; n++) {
    if (!settings->inserted[n]) continue;
    char name[IRK_OPTION_NAME_SIZE];
    PetscCall(full_name(settings, settings->options.list[n].key, name));
    PetscCall(PetscOptionsClearValue(NULL, name));
    PetscCall(restated_name(settings, settings->options.list[n].key, name));
    PetscCall(PetscOptionsClearValue(NULL, name));
  }
  PetscCall(PetscFree(settings->inserted));
  PetscCall(PetscFree(settings->prefix));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_settings_warn_of_unread(const IrkSettings *settings, MPI_Comm comm) {
  PetscFunctionBeginUser;
  for (int n = 0; n < settings->options.count; n++) {
    const char *key = settings->options.list[n].key;
    char name[IRK_OPTION_NAME_SIZE];
    PetscBool used;
    PetscCall(restated_name(settings, key, name));
    PetscCall(PetscOptionsUsed(NULL, name + 1, &used));
    if (used || !settings->inserted[n]) continue;
    PetscCall(PetscFPrintf(comm, PETSC_STDERR,
                           "warning: nothing read the solver option '%s'; is it misspelt, or "
                           "meant for another solver?\n",
                           key));
    PetscCall(PetscOptionsHasName(NULL, NULL, name, &used)); /* so that nobody warns again */
  }
  PetscFunctionReturn(0);
}
