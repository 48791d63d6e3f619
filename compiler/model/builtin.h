/* Built-in names. Each file in names/ holds one topic: its functions, and a table that lists them.
 * Lookup, the checking of arguments and suggestions all walk these tables. */
#ifndef IRKC_MODEL_BUILTIN_H
#define IRKC_MODEL_BUILTIN_H

#include "model/interpreter.h"

enum { BUILTIN_MAX_PARAMETERS = 20 };

typedef struct Builtin Builtin;

/** A call's arguments, matched to the parameters. */
typedef struct {
  const Builtin *builtin;
  Span span;
  Value self;
  Value args[BUILTIN_MAX_PARAMETERS]; /* None where not given */
  const char *names[BUILTIN_MAX_PARAMETERS];
  List rest;       /* for "*" */
  Table *keywords; /* for "**": a dict */
} Call;

/** The argument for a parameter; None if the function has none of that name. */
Value call_argument(const Call *call, const char *name);

/** When a call's arguments are evaluated. */
typedef enum { TIMING_NOW, TIMING_EACH_STEP, TIMING_EACH_OUTPUT, TIMING_NEVER } Timing;

struct Builtin {
  const char *name; /* NULL ends a table */
  /* As "mesh family degree= * **": "=" marks an optional one, and the stars take what is left.
   * Those after "*" or "/" go only by keyword. NULL for a value or a property, which is computed as
   * soon as it is named. */
  const char *parameters;
  Value (*run)(Interpreter *in, const Call *call);
  unsigned receivers; /* the kinds of value whose attribute it is; none for a global name */
  int variant;        /* tells apart the names that share `run` */
  TensorUnary *unary; /* likewise */
  TensorBinary *binary;
  Timing timing;
};

typedef struct BoundBuiltin {
  const Builtin *builtin;
  Value self;
} BoundBuiltin;

extern const Builtin python_names[], collection_names[], scalar_names[], tensor_names[],
    derivative_names[], mesh_names[], function_space_names[], field_names[], constant_names[],
    measure_names[], measurement_names[], condition_names[], method_names[], stepper_names[],
    report_names[];

/** Enters the global names of all topics. */
void builtins_install(Interpreter *in);

/** Enters one name for each family of tableaux. */
void builtins_install_tableaux(Interpreter *in);

/** The `run` of a name that stands for itself as a string, so that "IA" serves as well as IA. */
Value builtin_own_name(Interpreter *in, const Call *call);

/** A variable or a built-in name. */
Value look_up(Interpreter *in, const char *name, Span span);

/** object.name; calling an object runs its attribute "__call__". */
Value look_up_attribute(Interpreter *in, Value object, const char *name, Span span);

/** NULL if there is none. */
const Builtin *find_attribute(Value object, const char *name);

/** What to write for a name, attribute or keyword of Firedrake, UFL or Irksome that irkc lacks;
 *  NULL if it is not one of them. */
const char *advice_for(const char *name);

#endif
