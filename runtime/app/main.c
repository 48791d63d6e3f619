/* irk_main: starts MPI and PETSc around a run, and turns its outcome into an exit status. */
#include "app/failure.h"
#include "app/run.h"
#include "io/collective.h"

#include <signal.h>
#include <stdlib.h>

enum { EXIT_USAGE = 2, EXIT_SIGNAL = 128 };

/* A lone process needs neither Open MPI's daemon nor its search for networks, which would take most
 * of the start-up time. The user's own settings win. */
static void spare_a_lone_process(void) {
  static const char *const launched[] = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"};
  for (size_t i = 0; i < sizeof launched / sizeof *launched; i++)
    if (getenv(launched[i])) return;
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
  /* Lone processes would all share one folder, and remove it under each other. */
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
}

static PetscErrorCode start_petsc(IrkArguments *arguments) {
  PetscErrorCode code = PetscOptionsSetValue(NULL, "-no_signal_handler", NULL);
  if (!code) code = PetscInitialize(&arguments->petsc_argc, &arguments->petsc_argv, NULL, NULL);
  return code;
}

/* PETSc ignores an option that nothing asks for, and so a misspelt one. */
static void warn_of_unread_options(const IrkProgram *run) {
  const IrkArguments *arguments = run->arguments;
  PetscInt count = 0;
  char **names = NULL, **values = NULL;
  if (!run->root || PetscOptionsLeftGet(NULL, &count, &names, &values)) return;
  for (PetscInt i = 0; i < count; i++)
    for (int k = 1; k < arguments->petsc_argc; k++)
      if (arguments->petsc_argv[k][0] == '-' && strcmp(arguments->petsc_argv[k] + 1, names[i]) == 0)
        fprintf(stderr, "%s: warning: nothing read the option -%s\n", run->program, names[i]);
  (void)PetscOptionsLeftRestore(NULL, &count, &names, &values);
}

static int run_in_petsc(IrkProgram *run, IrkFailure *failure) {
  if (start_petsc(run->arguments)) {
    irk_failure_report(failure);
    return EXIT_FAILURE;
  }
  run->comm = PETSC_COMM_WORLD;
  if (irk_run_execute(run)) {
    irk_report_salvage(run);
    irk_failure_report(failure);
    if (!irk_run_destroy(run)) (void)PetscFinalize();
    return EXIT_FAILURE;
  }
  if (!run->arguments->help) warn_of_unread_options(run);
  if (irk_run_destroy(run) || PetscFinalize()) {
    irk_failure_report(failure);
    return EXIT_FAILURE;
  }
  return run->signal_number ? EXIT_SIGNAL + run->signal_number : EXIT_SUCCESS;
}

static int run_in_mpi(const IrkModel *model, const char *program, IrkArguments *arguments) {
  IrkProgram run = {.model = model,
                    .program = program,
                    .arguments = arguments,
                    .root = irk_is_root(MPI_COMM_WORLD)};
  if (arguments->complaint[0]) {
    if (run.root) fprintf(stderr, "%s: error: %s\n", program, arguments->complaint);
    return EXIT_USAGE;
  }
  IrkFailure failure;
  irk_failure_watch(&failure, program, arguments->trace);
  const int status = run_in_petsc(&run, &failure);
  irk_failure_destroy(&failure);
  return status;
}

int irk_main(const IrkModel *model, int argc, char **argv) {
  const char *program = argc > 0 ? irk_path_name(argv[0]) : "model";
  if (model->version != IRK_DESCRIPTOR_VERSION) {
    fprintf(stderr, "%s: error: this libirk is of another release; compile the model again\n",
            program);
    return EXIT_FAILURE;
  }
  IrkArguments arguments;
  irk_arguments_parse(model, argc, argv, &arguments);
  signal(SIGXFSZ, SIG_IGN); /* a file past the size limit is then an error like a full disk */
  spare_a_lone_process();
  MPI_Init(&argc, &argv);
  const int status = run_in_mpi(model, program, &arguments);
  MPI_Finalize();
  irk_arguments_destroy(model, &arguments);
  return status;
}
