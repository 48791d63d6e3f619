/* What a run has cost: --stats, and the closing summary. */
#include "app/run.h"
#include "io/collective.h"
#include "io/text.h"

#include <stdlib.h>
#include <sys/resource.h>

/* In kilobytes. Linux's getrusage would count the process that started this one too. */
static double own_peak_memory(void) {
  static const char label[] = "VmHWM:";
  double peak = 0;
  FILE *status = fopen("/proc/self/status", "r");
  for (char line[256]; status && fgets(line, sizeof line, status);)
    if (strncmp(line, label, strlen(label)) == 0) peak = strtod(line + strlen(label), NULL);
  if (status) fclose(status);
  struct rusage usage;
  return peak == 0 && getrusage(RUSAGE_SELF, &usage) == 0 ? (double)usage.ru_maxrss : peak;
}

typedef struct {
  int ranks;
  double peak_bytes; /* summed over the ranks */
} Resources;

static int write_stats(const IrkProgram *run, Resources resources) {
  const IrkStatistics *counts = &run->statistics;
  IrkFile draft;
  const int error = irk_file_open(&draft, run->arguments->stats);
  if (error) return error;
  FILE *json = draft.stream;
  fprintf(json, "{\n  \"steps\": %lld,\n", (long long)counts->steps);
  fprintf(json, "  \"rejected_steps\": %lld,\n", (long long)counts->rejected_steps);
  fprintf(json, "  \"nonlinear_solves\": %lld,\n", (long long)counts->nonlinear_solves);
  fprintf(json, "  \"nonlinear_iterations\": %lld,\n", (long long)counts->nonlinear_iterations);
  fprintf(json, "  \"linear_iterations\": %lld,\n", (long long)counts->linear_iterations);
  fprintf(json, "  \"dofs\": %lld,\n", (long long)counts->dofs);
  fprintf(json, "  \"ranks\": %d,\n  \"solver\": ", resources.ranks);
  irk_write_json(json, irk_stepper_solver_name(run->stepper));
  fprintf(json, ",\n  \"setup_seconds\": %.6f,\n", run->seconds[IRK_PHASE_SETUP]);
  fprintf(json, "  \"stepping_seconds\": %.6f,\n", run->seconds[IRK_PHASE_STEPPING]);
  fprintf(json, "  \"peak_memory_bytes\": %.0f\n}\n", resources.peak_bytes);
  return irk_file_commit(&draft, false);
}

static const char *plural(long long count) { return count == 1 ? "" : "s"; }

static void print_summary(const IrkProgram *run, Resources resources) {
  const IrkStatistics *counts = &run->statistics;
  fprintf(stderr, "%s: %lld step%s of %s", run->program, (long long)counts->steps,
          plural(counts->steps), run->model->stepper.tableau.name);
  if (counts->rejected_steps)
    fprintf(stderr, " (and %lld rejected)", (long long)counts->rejected_steps);
  fprintf(stderr, " to t = %g; %lld dofs a stage, %d rank%s, %.0f MB\n", irk_run_time(run),
          (long long)counts->dofs, resources.ranks, plural(resources.ranks),
          resources.peak_bytes / 1e6);
  fprintf(stderr, "  solver      %s\n", irk_stepper_solver_name(run->stepper));
  fprintf(stderr, "  iterations  %lld nonlinear, %lld linear\n",
          (long long)counts->nonlinear_iterations, (long long)counts->linear_iterations);
  fputs("  seconds    ", stderr);
  for (int phase = 0; phase < IRK_NUM_PHASES; phase++)
    if (run->seconds[phase] > 0)
      fprintf(stderr, "%s %.3f %s", phase ? "," : "", run->seconds[phase],
              irk_phase_name((IrkPhase)phase));
  fputc('\n', stderr);
}

static void print_interruption(const IrkProgram *run) {
  fprintf(stderr, "%s: stopped by a signal at t = %g", run->program, irk_run_time(run));
  if (run->arguments->checkpoint)
    fprintf(stderr, "; to go on, add --restart '%s'", run->arguments->checkpoint);
  fputc('\n', stderr);
}

PetscErrorCode irk_summary_write(IrkProgram *run) {
  const char *path = run->arguments->stats;
  const double own_bytes = 1024 * own_peak_memory();
  Resources resources = {0};
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_size(run->comm, &resources.ranks));
  PetscCallMPI(MPI_Reduce(&own_bytes, &resources.peak_bytes, 1, MPI_DOUBLE, MPI_SUM, 0, run->comm));
  if (path)
    PetscCall(irk_check_written(run->comm, path, run->root ? write_stats(run, resources) : 0));
  if (run->talks) print_summary(run, resources);
  if (run->root && run->signal_number) print_interruption(run);
  PetscFunctionReturn(0);
}
