/* The monitors on their way to the history, the table, the CSV file and the plot. */
#include "app/run.h"
#include "io/collective.h"
#include "io/csv.h"
#include "io/plot.h"

#include <errno.h>

/* Shows the history's last row, unless the table has it. */
static PetscErrorCode print_row(IrkProgram *run) {
  int error = 0;
  PetscFunctionBeginUser;
  if (run->arguments->quiet || run->rows_printed == run->history.num_rows) PetscFunctionReturn(0);
  run->rows_printed = run->history.num_rows;
  if (run->root) {
    irk_progress_hide(&run->progress);
    irk_history_print_row(&run->history, run->history.num_rows - 1, stdout);
    error = irk_flush(stdout);
  }
  PetscCall(irk_check_written(run->comm, "standard output", error));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_report_open(IrkProgram *run) {
  const char *path = run->arguments->csv;
  PetscFunctionBeginUser;
  if (path)
    PetscCall(irk_check_written(run->comm, path,
                                run->root ? irk_csv_open(path, &run->history, &run->csv) : 0));
  if (run->talks) irk_history_print_header(&run->history, stdout);
  PetscCall(print_row(run));
  PetscFunctionReturn(0);
}

static PetscErrorCode observe(IrkProgram *run) {
  PetscFunctionBeginUser;
  PetscCall(irk_phase_begin(run, IRK_PHASE_MONITORS));
  PetscCall(irk_stepper_observe(run->stepper));
  double *row = irk_history_add_row(&run->history);
  PetscCheck(row, PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory");
  row[IRK_COLUMN_STEP] = (double)run->statistics.steps;
  row[IRK_COLUMN_TIME] = irk_run_time(run);
  for (int i = 0; i < run->model->num_monitors; i++)
    row[IRK_COLUMN_MONITORS + i] = run->level->data.values[run->model->monitors[i].slot];
  PetscCall(irk_phase_end(run, IRK_PHASE_MONITORS));
  PetscFunctionReturn(0);
}

/* Whether the history may do without the rows that the table leaves out. */
static bool only_table_reads(const IrkProgram *run) {
  const IrkArguments *arguments = run->arguments;
  return !arguments->csv && !arguments->plot && !arguments->checkpoint && !run->report_times.list;
}

PetscErrorCode irk_report_state(IrkProgram *run, bool last) {
  const PetscInt64 n =
      run->report_times.list ? (PetscInt64)run->history.num_rows : run->statistics.steps;
  const bool is_due = irk_run_is_due(run, n, 1);
  PetscFunctionBeginUser;
  run->row_is_owed = !is_due && only_table_reads(run);
  if (!run->row_is_owed) PetscCall(observe(run));
  if (run->arguments->csv)
    PetscCall(irk_check_written(run->comm, run->arguments->csv,
                                run->root ? irk_csv_append(run->csv, &run->history) : 0));
  if (is_due) PetscCall(print_row(run));
  PetscCall(irk_views_write(run, n, last));
  PetscFunctionReturn(0);
}

static int draw_plot(const IrkProgram *run) {
  if (!run->root || !run->arguments->plot || run->history.num_rows == 0) return 0;
  return irk_plot_write(run->arguments->plot, run->model->name, &run->history);
}

PetscErrorCode irk_report_close(IrkProgram *run) {
  const int error = run->csv && fclose(run->csv) != 0 ? errno : 0;
  PetscFunctionBeginUser;
  run->csv = NULL;
  PetscCall(irk_check_written(run->comm, run->arguments->csv, error));
  if (run->row_is_owed) PetscCall(observe(run));
  PetscCall(print_row(run));
  PetscCall(irk_check_written(run->comm, run->arguments->plot, draw_plot(run)));
  PetscFunctionReturn(0);
}

void irk_report_salvage(IrkProgram *run) {
  irk_progress_hide(&run->progress);
  draw_plot(run);
}
