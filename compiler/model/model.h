/* A checked model: what is left when the model's text has run. It mirrors IrkModel, with
 * expressions where that has kernels. Expressions may still hold Dt and variables; t is the slot
 * stepper.time_slot and the unknown is the function stepper.unknown.
 *
 * Checked means: integrands are scalar; F and Fexp are linear in the test function of the unknown's
 * space and functionals have none; Dt acts on the unknown only in F, and only once; under dS each
 * symbol that needs a side has one, and elsewhere none has; normals and facet areas occur only on
 * facets; computed values read slots alone, and snaps slots and x. */
#ifndef IRKC_MODEL_MODEL_H
#define IRKC_MODEL_MODEL_H

#include "base/source.h"
#include "element/element.h"

typedef struct {
  const Element *element; /* equal elements are one pointer */
  int copies;
  int rank, shape[2];
} Field;

typedef struct {
  int num_fields;
  const Field *fields;
  bool is_mixed; /* made as a product, if only of one field; equal spaces may differ in this */
} Space;

typedef struct {
  IrkDomain domain;
  int degree; /* -1: estimate it */
  const Expr *integrand;
  Span span;
} Integral;

typedef struct {
  int num_integrals;
  const Integral *integrals;
} Form;

typedef struct {
  IrkAction data; /* kind, slot, function, part, defines, component, where; reads for a point */
  /* To compute: one value. To interpolate or project: one for each component of the part. */
  const Expr *const *values;
  int space; /* to project: the space that is the part alone */
  Form form; /* to assemble */
  Span span;
} Action;

typedef struct {
  int count;
  Action *list;
} Actions;

typedef struct {
  IrkMarkers markers;
  const Expr *point[3];
  Span span;
} Snap;

typedef struct {
  IrkOutput data; /* all but refresh */
  Actions refresh;
} Output;

typedef struct {
  IrkPart part;
  IrkMarkers markers;
  const Expr *const *values; /* one for each component of the part */
  Span span;
} Condition;

typedef struct {
  IrkStepperSpec data; /* all but its systems, forms and conditions */
  Form form, explicit_form;
  int num_conditions;
  Condition *conditions;
  Span span;
} Stepper;

typedef struct {
  Graph *graph;
  Source *source;
  int num_slots;
  const char **slot_names; /* the Constant that each belongs to, or NULL */
  int num_constants;
  IrkConstant *constants;
  IrkMeshSpec mesh; /* all but snaps */
  const Snap *snaps;
  int num_spaces;
  Space *spaces;
  int num_functions;
  IrkFunctionSpec *functions;
  Actions setup, observe;
  int num_monitors;
  IrkMonitor *monitors;
  int num_outputs;
  Output *outputs;
  Stepper stepper;
} Model;

typedef struct {
  int num_defines;
  const char *const *defines; /* "name=EXPR", from -D */
  const char *mesh_path;      /* if set, the kernels are made for this file's kind of cells */
  bool any_straight_mesh;     /* the host brings the mesh: never assume IRK_GEOMETRY_ALIGNED */
  bool needs_run;             /* a model that never calls stepper.run is an error */
  bool keeps_mesh;            /* no other will take its place, so its markers can be checked */
} ModelOptions;

/** Parses and runs a model. Returns NULL after reporting its errors on `source`. */
const Model *model_build(Arena *arena, Source *source, const ModelOptions *options);

#endif
