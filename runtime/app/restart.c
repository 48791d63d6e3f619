/* --checkpoint and --restart: what a run saves, and how it takes that up again. */
#include "app/run.h"
#include "io/collective.h"
#include "io/text.h"

#include <stdlib.h>

/* Makes, once, what both saving and restoring need. */
static PetscErrorCode prepare(IrkProgram *run) {
  const IrkMesh *mesh = run->level->mesh;
  uint64_t fingerprint = 0;
  PetscFunctionBeginUser;
  if (run->dofs.sf) PetscFunctionReturn(0);
  PetscCall(irk_mesh_fingerprint(mesh, &fingerprint));
  irk_identity_describe(run->model, mesh->num_global, fingerprint, &run->identity);
  PetscCall(
      irk_gather_create_for_dofs(irk_run_space(run, run->model->stepper.unknown), &run->dofs));
  PetscFunctionReturn(0);
}

/* ---- Saving ---- */

/* A run that has reached its end time leaves the choice of the next one to the restart. */
static void write_settings(const IrkProgram *run, IrkArchiveWriter *writer) {
  const bool ended = irk_stepper_has_reached(run->stepper, run->end_time);
  for (int i = 0; i < run->model->num_constants; i++) {
    const IrkConstant *constant = &run->model->constants[i];
    const IrkNumbers setting = run->arguments->settings[i];
    if (setting.count == 0 || (ended && constant->slot == run->model->stepper.end_slot)) continue;
    irk_archive_put_numbers(writer, IRK_GROUP_SETTING, constant->name, setting.count, setting.list);
  }
}

/* `writer` is NULL but on rank 0. */
static PetscErrorCode write_records(IrkProgram *run, IrkArchiveWriter *writer) {
  IrkRunState state = {0};
  PetscFunctionBeginUser;
  irk_stepper_describe(run->stepper, &state);
  if (writer) {
    irk_records_write(writer, &run->identity, &run->history);
    write_settings(run, writer);
    for (int i = 0; i < IRK_STATE_NUMBERS; i++)
      irk_archive_put_numbers(writer, IRK_GROUP_STATE, state.numbers[i].name, 1,
                              &state.numbers[i].value);
  }
  for (const IrkStateArray *array = state.arrays; array < state.arrays + IRK_STATE_ARRAYS; array++)
    if (array->columns > 0)
      PetscCall(irk_checkpoint_write_array(writer, &run->dofs, array->name, array->columns,
                                           array->local));
  if (writer) irk_archive_finish(writer);
  PetscFunctionReturn(0);
}

PetscErrorCode irk_restart_save(IrkProgram *run) {
  const char *path = run->arguments->checkpoint;
  IrkFile draft = {0};
  IrkArchiveWriter writer;
  PetscFunctionBeginUser;
  PetscCall(irk_phase_begin(run, IRK_PHASE_CHECKPOINTS));
  PetscCall(prepare(run));
  PetscCall(irk_check_written(run->comm, path, run->root ? irk_file_open(&draft, path) : 0));
  if (run->root) irk_archive_start(&writer, draft.stream);
  const PetscErrorCode code = write_records(run, run->root ? &writer : NULL);
  if (code) irk_file_discard(&draft);
  PetscCall(code);
  PetscCall(irk_check_written(run->comm, path, run->root ? irk_file_commit(&draft, true) : 0));
  PetscCall(irk_phase_end(run, IRK_PHASE_CHECKPOINTS));
  PetscFunctionReturn(0);
}

/* ---- Restoring ---- */

static void announce_setting(const IrkProgram *run, const char *name, IrkNumbers setting) {
  fprintf(stderr, "%s: keeping %s=", run->program, name);
  for (int i = 0; i < setting.count; i++)
    fprintf(stderr, "%s%s", i ? "," : "", irk_numeral(setting.list[i]).text);
  fputs(" from the checkpoint\n", stderr);
}

PetscErrorCode irk_restart_load(IrkProgram *run) {
  PetscFunctionBeginUser;
  PetscCall(irk_checkpoint_load(run->comm, run->arguments->restart, &run->restart));
  for (int i = 0; i < run->model->num_constants; i++) {
    const IrkConstant *constant = &run->model->constants[i];
    const IrkRecord saved = irk_archive_find(run->restart.head, IRK_GROUP_SETTING, constant->name);
    IrkNumbers *setting = &run->arguments->settings[i];
    if (setting->count > 0 || saved.count != (size_t)constant->size) continue;
    *setting = (IrkNumbers){constant->size, malloc(saved.count * sizeof(double))};
    PetscCheck(setting->list, PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory");
    PetscCall(PetscArraycpy(setting->list, saved.numbers, saved.count));
    if (run->talks) announce_setting(run, constant->name, *setting);
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode check_same(const IrkProgram *run, const char *what, const char *saved,
                                 const char *present) {
  PetscFunctionBeginUser;
  PetscCheck(strcmp(saved, present) == 0, run->comm, PETSC_ERR_FILE_UNEXPECTED,
             "cannot restart from '%s': the checkpoint is from another %s: it has %s, and this run "
             "has %s",
             run->restart.path, what, saved, present);
  PetscFunctionReturn(0);
}

static PetscErrorCode check_present(const IrkProgram *run, bool present, const char *name) {
  PetscFunctionBeginUser;
  PetscCheck(present, run->comm, PETSC_ERR_FILE_UNEXPECTED,
             "cannot restart from '%s': the checkpoint is damaged: its record '%s' is missing or "
             "of the wrong length",
             run->restart.path, name);
  PetscFunctionReturn(0);
}

/* Another method starts from the solution alone. */
static PetscErrorCode restore_stepper(IrkProgram *run, bool same_method) {
  IrkRunState state = {0};
  bool whole = same_method;
  PetscFunctionBeginUser;
  irk_stepper_describe(run->stepper, &state);
  for (IrkStateNumber *number = state.numbers; number < state.numbers + IRK_STATE_NUMBERS;
       number++) {
    const IrkRecord saved = irk_archive_find(run->restart.head, IRK_GROUP_STATE, number->name);
    PetscCall(check_present(run, saved.numbers != NULL, number->name));
    number->value = saved.numbers[0];
  }
  for (int i = 0; i < IRK_STATE_ARRAYS && (i == 0 || whole); i++) {
    const IrkStateArray array = state.arrays[i];
    bool found = true;
    if (array.columns > 0)
      PetscCall(irk_checkpoint_read_array(&run->restart, &run->dofs, array.name, array.columns,
                                          array.local, &found));
    PetscCall(check_present(run, found || i > 0, array.name));
    whole = whole && found;
  }
  PetscCall(irk_stepper_resume(run->stepper, &state, whole));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_restart_restore(IrkProgram *run) {
  IrkIdentity saved;
  PetscFunctionBeginUser;
  PetscCall(prepare(run));
  irk_records_read_identity(run->restart.head, &saved);
  PetscCall(check_same(run, "mesh", saved.mesh, run->identity.mesh));
  PetscCall(check_same(run, "space", saved.space, run->identity.space));
  PetscCall(restore_stepper(run, strcmp(saved.method, run->identity.method) == 0));
  PetscCheck(irk_records_read_history(run->restart.head, &run->history), PETSC_COMM_SELF,
             PETSC_ERR_MEM, "out of memory");
  irk_checkpoint_destroy(&run->restart);
  PetscFunctionReturn(0);
}
