/* The phases of a run: their clocks, and their events in PETSc's log. */
#include "app/run.h"

static const struct {
  const char *name, *event;
} phases[IRK_NUM_PHASES] = {[IRK_PHASE_SETUP] = {"set-up", "IrkRunSetUp"},
                            [IRK_PHASE_STEPPING] = {"stepping", "IrkRunStep"},
                            [IRK_PHASE_MONITORS] = {"monitors", "IrkRunMonitors"},
                            [IRK_PHASE_OUTPUT] = {"output", "IrkRunOutput"},
                            [IRK_PHASE_CHECKPOINTS] = {"checkpoints", "IrkRunCheckpoint"}};

PetscErrorCode irk_phases_register(IrkProgram *run) {
  PetscClassId class_id = 0;
  PetscFunctionBeginUser;
  PetscCall(PetscClassIdRegister("irk program", &class_id));
  for (int phase = 0; phase < IRK_NUM_PHASES; phase++)
    PetscCall(PetscLogEventRegister(phases[phase].event, class_id, &run->events[phase]));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_phase_begin(IrkProgram *run, IrkPhase phase) {
  run->seconds[phase] -= MPI_Wtime();
  return PetscLogEventBegin(run->events[phase], 0, 0, 0, 0);
}

PetscErrorCode irk_phase_end(IrkProgram *run, IrkPhase phase) {
  run->seconds[phase] += MPI_Wtime();
  return PetscLogEventEnd(run->events[phase], 0, 0, 0, 0);
}

const char *irk_phase_name(IrkPhase phase) { return phases[phase].name; }
