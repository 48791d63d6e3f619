/* The state of a stand-alone program, and the parts that work on it. Functions that return an error
 * code are collective; rank 0 alone prints and writes. */
#ifndef IRK_APP_RUN_H
#define IRK_APP_RUN_H

#include "app/arguments.h"
#include "app/progress.h"
#include "io/checkpoint.h"
#include "io/picture.h"
#include "io/series.h"
#include "stepper/stepper.h"

typedef enum {
  IRK_PHASE_SETUP,
  IRK_PHASE_STEPPING,
  IRK_PHASE_MONITORS,
  IRK_PHASE_OUTPUT,
  IRK_PHASE_CHECKPOINTS,
  IRK_NUM_PHASES
} IrkPhase;

/** The fields of --output, or of one stepper.output, on their way to a PVD file. */
typedef struct {
  IrkOutput spec;
  IrkPicture *picture;
  IrkSeries series;
} IrkView;

typedef struct {
  MPI_Comm comm;
  const IrkModel *model;
  const char *program;
  IrkArguments *arguments;
  bool root, talks; /* this is rank 0; and it is not --quiet */

  IrkStepper *stepper;
  const IrkLevel *level;
  IrkStatistics statistics; /* as of the last step */
  double end_time;
  IrkNumbers report_times; /* rising; a NULL list means a report after each step */
  int next_report;
  int signal_number; /* what stopped the run early, or 0 */

  IrkHistory history;
  size_t rows_printed; /* one past the last row that the table shows */
  bool row_is_owed;    /* the history lacks the present state */
  FILE *csv;
  int num_views;
  IrkView *views;
  IrkOutputField *unknown_fields;
  IrkProgress progress;

  IrkCheckpoint restart; /* until its state is restored */
  IrkIdentity identity;
  IrkGather dofs; /* of the unknown; made with the identity, when a checkpoint needs them */

  double seconds[IRK_NUM_PHASES];
  PetscLogEvent events[IRK_NUM_PHASES];
} IrkProgram;

static inline double irk_run_time(const IrkProgram *run) {
  return run->level->data.values[run->model->stepper.time_slot];
}

static inline IrkSpace *irk_run_space(const IrkProgram *run, int function) {
  return run->level->spaces[run->model->functions[function].space];
}

/** Whether the n-th step or report is one of each `every`, unless --every says otherwise. */
static inline bool irk_run_is_due(const IrkProgram *run, PetscInt64 n, int every) {
  return n % (run->arguments->every ? run->arguments->every : every) == 0;
}

/* ---- run.c ---- */

/** Does all that the arguments ask. The members up to `root` are set, and the others zero. */
PetscErrorCode irk_run_execute(IrkProgram *run);

/** Also after a failure. */
PetscErrorCode irk_run_destroy(IrkProgram *run);

/* ---- help.c ---- */

PetscErrorCode irk_help_print(const IrkProgram *run);

/* ---- paths.c ---- */

/** Refuses a file that cannot be written, that two outputs share, or that is an input. Makes
 *  the folders of stepper.output. */
PetscErrorCode irk_paths_check(const IrkProgram *run);

/* ---- schedule.c ---- */

/** Sets the end time and the report times. */
PetscErrorCode irk_schedule_create(IrkProgram *run);

/* ---- views.c ---- */

PetscErrorCode irk_views_create(IrkProgram *run);
PetscErrorCode irk_views_destroy(IrkProgram *run);

/** Writes the present state to the views for which the n-th report is due, or to all if `last`. */
PetscErrorCode irk_views_write(IrkProgram *run, PetscInt64 n, bool last);

/** Continues the files of the run that saved the checkpoint. */
PetscErrorCode irk_views_resume(IrkProgram *run);

/* ---- report.c ---- */

/** Starts the table and the CSV file with the history so far. */
PetscErrorCode irk_report_open(IrkProgram *run);

/** Adds the present state to the history, the CSV file and, if due, the table and the views. The
 *  monitors are skipped if nothing would show them. */
PetscErrorCode irk_report_state(IrkProgram *run, bool last);

/** Ends the table and the CSV file, and draws the plot. */
PetscErrorCode irk_report_close(IrkProgram *run);

/** Draws what can be drawn of a run that has failed. Not collective. */
void irk_report_salvage(IrkProgram *run);

/* ---- restart.c ---- */

/** Before set-up: loads --restart's file, and adds its settings to the command line's. */
PetscErrorCode irk_restart_load(IrkProgram *run);

/** After set-up: puts the stepper and the history where the saved run had them. */
PetscErrorCode irk_restart_restore(IrkProgram *run);

/** Writes --checkpoint's file. */
PetscErrorCode irk_restart_save(IrkProgram *run);

/* ---- phases.c ---- */

PetscErrorCode irk_phases_register(IrkProgram *run);
PetscErrorCode irk_phase_begin(IrkProgram *run, IrkPhase phase);
PetscErrorCode irk_phase_end(IrkProgram *run, IrkPhase phase);
const char *irk_phase_name(IrkPhase phase);

/* ---- summary.c ---- */

/** Writes --stats's file, and says where the time went. */
PetscErrorCode irk_summary_write(IrkProgram *run);

#endif
