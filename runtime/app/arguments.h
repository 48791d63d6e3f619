/* A program's command line. Needs no PETSc. */
#ifndef IRK_APP_ARGUMENTS_H
#define IRK_APP_ARGUMENTS_H

#include <irk/descriptor.h>
#include <stdio.h>

typedef struct {
  int count;
  double *list;
} IrkNumbers;

/** Strings point into argv. A path that was not given is NULL. */
typedef struct {
  const char *csv, *stats, *output, *plot, *mesh, *checkpoint, *restart;
  int every;            /* 0 if not given */
  IrkNumbers times;     /* of --at */
  IrkNumbers *settings; /* [constant of the model]; empty where it keeps its default */
  bool quiet, help, trace;
  int petsc_argc; /* the program's name, then the words that are PETSc's */
  char **petsc_argv;
  char complaint[1024]; /* empty unless the usage is wrong */
} IrkArguments;

/** Destroy the arguments whether or not they hold a complaint. */
void irk_arguments_parse(const IrkModel *model, int argc, char **argv, IrkArguments *arguments);
void irk_arguments_destroy(const IrkModel *model, IrkArguments *arguments);

/** The options, one a line, for --help. */
void irk_arguments_describe(FILE *stream);

#endif
