#include "driver/run.h"

#include "driver/cache.h"
#include "driver/files.h"
#include "driver/relay.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* The words that run a tool given as shell text, as make would. Our own arguments reach the shell
 * as its parameters, so it never interprets them. `remedy` is for a tool that does not exist. */
static const char **shell_words(Arena *arena, const char *tool, const char *remedy,
                                const char *const *arguments, int count) {
  const char **words = ARENA_NEW(arena, const char *, count + 5);
  words[0] = "/bin/sh";
  words[1] = "-c";
  words[2] = arena_printf(arena,
                          "set -- %s \"$@\"; command -v \"$1\" >/dev/null && exec \"$@\"; "
                          "echo \"irkc: error: there is no '$1': %s\" >&2; exit 1",
                          tool, remedy);
  words[3] = "irkc";
  for (int n = 0; n < count; n++) words[4 + n] = arguments[n];
  return words;
}

/* Whether the tool succeeds. Whatever it prints goes to standard error. */
static bool run_tool(const char **words) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
  signal(SIGCHLD, SIG_DFL); /* if our parent ignored it, the status would be lost */
  pid_t child;
  const int error = posix_spawn(&child, words[0], &actions, NULL, (char *const *)words, environ);
  posix_spawn_file_actions_destroy(&actions);
  int status;
  return !error && waitpid(child, &status, 0) == child && status == 0;
}

static bool compile(Arena *arena, const Toolchain *toolchain, const char *source,
                    const char *program) {
  const char *lib = toolchain->lib_dir;
  /* clang-format off */
  const char *const arguments[] = {
      "-I", toolchain->include_dir, source, "-o", program,
      "-L", lib, "-Xlinker", "-rpath", "-Xlinker", lib, "-lirk", "-lm"};
  /* clang-format on */
  const char *tool =
      arena_printf(arena, "%s %s %s", toolchain->cc, REQUIRED_CFLAGS, toolchain->cflags);
  const char **words = shell_words(arena, tool, "install gcc or clang, or set CC", arguments,
                                   sizeof arguments / sizeof *arguments);
  return run_tool(words) || fail("'%s' could not build %s", tool, source);
}

/* Synced before it is renamed, so that not even a power cut leaves half a program. */
static bool publish(const char *draft, const char *program) {
  const int file = open(draft, O_RDONLY | O_CLOEXEC);
  const bool done = file >= 0 && fsync(file) == 0 && rename(draft, program) == 0;
  if (!done) fail("cannot write %s: %s", program, strerror(errno));
  if (file >= 0) close(file);
  return done;
}

static bool build(Arena *arena, const Toolchain *toolchain, const Emitted *emitted,
                  const char *program) {
  const char *folder = path_folder(arena, program);
  const char *source = path_join(arena, folder, "model.c");
  const char *draft = arena_printf(arena, "%s.%ld.tmp", program, (long)getpid());
  return file_write(arena, path_join(arena, folder, RUN_HEADER), text_string(&emitted->header)) &&
         file_write(arena, source, text_string(&emitted->source)) &&
         compile(arena, toolchain, source, draft) && publish(draft, program);
}

static const char *cached_program(Arena *arena, const Command *command, const Toolchain *toolchain,
                                  const Emitted *emitted) {
  Text description = {.arena = arena};
  toolchain_describe(toolchain, &description);
  text_printf(&description, "%s%s", text_string(&emitted->header), text_string(&emitted->source));
  const CacheEntry entry = cache_open(arena, text_string(&description));
  if (!entry.folder) return NULL;
  const char *program = path_join(arena, entry.folder, command_prefix(arena, command));
  bool ready = access(program, X_OK) == 0;
  if (!ready) {
    ready = build(arena, toolchain, emitted, program);
    cache_prune(arena, entry);
  }
  cache_close(entry);
  return ready ? program : NULL;
}

/* Defaults for Open MPI on one machine; the user's own settings win. From version 5 on, its
 * launcher reads the names that begin with PRTE. */
static void prepare_mpiexec(void) {
  setenv("OMPI_ALLOW_RUN_AS_ROOT", "1", 0); /* containers have no other user */
  setenv("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1", 0);
  setenv("OMPI_MCA_orte_execute_quiet", "1", 0); /* the program explains its own failure */
  if (getenv("SLURM_JOB_ID") || getenv("PBS_JOBID") || getenv("LSB_JOBID")) return;
  setenv("OMPI_MCA_rmaps_base_oversubscribe", "1", 0);
  setenv("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe", 0);
  setenv("OMPI_MCA_hwloc_base_binding_policy", "none", 0); /* or all runs pile onto core 0 */
  setenv("PRTE_MCA_hwloc_default_binding_policy", "none", 0);
  setenv("OMPI_MCA_pml", "ob1", 0); /* probes for no network */
}

/* Ranks see only a pipe, and would draw no progress bar. */
static void describe_terminal(Arena *arena) {
  struct winsize size;
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0)
    setenv("IRK_TERMINAL_COLUMNS", arena_printf(arena, "%d", size.ws_col ? size.ws_col : 80), 1);
}

static bool saves_checkpoints(const Command *command) {
  for (int n = 0; n < command->num_arguments; n++)
    if (strncmp(command->arguments[n], "--checkpoint", strlen("--checkpoint")) == 0) return true;
  return false;
}

static void launch(Arena *arena, const Command *command, const char *mpiexec, const char *program) {
  const int count = command->num_arguments + 3;
  const char **parallel = ARENA_NEW(arena, const char *, count + 1);
  parallel[0] = "-n";
  parallel[1] = arena_printf(arena, "%d", command->ranks);
  parallel[2] = program;
  for (int n = 0; n < command->num_arguments; n++) parallel[3 + n] = command->arguments[n];

  const char **words = parallel + 2;
  if (command->ranks > 1) {
    prepare_mpiexec();
    describe_terminal(arena);
    words = shell_words(arena, mpiexec, "install MPI, or set MPIEXEC", parallel, count);
  }
  setenv("OMP_NUM_THREADS", "1", 0); /* PETSc's threaded packages clash with a serial BLAS */
  setenv("IRK_MODEL_FILE", command->model, 1); /* which the program must not overwrite */
  if (command->ranks > 1 && saves_checkpoints(command))
    relay_execute((char *const *)words);
  else
    execv(words[0], (char *const *)words);
  fail("cannot run %s: %s", words[0], strerror(errno));
}

void run_program(Arena *arena, const Command *command, const Toolchain *toolchain,
                 const Emitted *emitted) {
  if (!toolchain->lib_dir) {
    fail("irkc run needs the shared runtime library libirk, which was not built or installed "
         "with %s",
         toolchain->irkc);
    return;
  }
  const char *program = cached_program(arena, command, toolchain, emitted);
  if (program) launch(arena, command, toolchain->mpiexec, program);
}
