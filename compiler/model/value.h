/* What a model's expressions evaluate to: Python's plain values, and the objects of the finite
 * element vocabulary. All live in the arena; only lists and dicts change once they are made. */
#ifndef IRKC_MODEL_VALUE_H
#define IRKC_MODEL_VALUE_H

#include "base/table.h"
#include "model/model.h"
#include "symbolic/indexed.h"
#include "syntax/tree.h"

typedef enum {
  VALUE_NONE,
  VALUE_BOOLEAN,
  VALUE_INTEGER, /* a double too, and so exact up to 2^53 */
  VALUE_REAL,
  VALUE_STRING,
  VALUE_TUPLE,
  VALUE_LIST,
  VALUE_DICT,
  VALUE_SLICE, /* a list of start, stop and step */
  VALUE_CLOSURE,
  VALUE_BUILTIN,
  VALUE_MODULE, /* its name */
  VALUE_INDEX,  /* its id, as a number */
  VALUE_EXPRESSION,
  VALUE_CONSTANT, /* an expression whose entries are consecutive slots */
  VALUE_FUNCTION,
  VALUE_MESH,
  VALUE_HIERARCHY,     /* its finest mesh */
  VALUE_MESH_CONSTANT, /* Irksome's factory of Constants */
  VALUE_ELEMENT,       /* a list of family and degree */
  VALUE_REAL_SPACE,    /* "R", whose Functions are Constants */
  VALUE_SPACE,
  VALUE_MEASURE, /* a form whose integrands are 1 */
  VALUE_FORM,
  VALUE_CONDITION,
  VALUE_NULLSPACE,
  VALUE_TABLEAU,
  VALUE_STEPPER,
  VALUE_FAULTY /* what a statement with an error would have assigned */
} ValueKind;

/** Sets of kinds. */
#define KIND(name) (1U << VALUE_##name)
enum {
  KINDS_OF_NUMBER = KIND(BOOLEAN) | KIND(INTEGER) | KIND(REAL),
  KINDS_OF_SEQUENCE = KIND(TUPLE) | KIND(LIST),
  KINDS_OF_EXPRESSION = KIND(EXPRESSION) | KIND(CONSTANT) | KIND(FUNCTION)
};

/** A mesh as the model describes it. Only the one that its spaces stand on is ever built. */
typedef struct {
  IrkMeshSpec spec;
  const Snap *snaps;
  int num_levels; /* 0 if a Constant decides */
  Span span;
} Mesh;

/** A space, or the part of it that .sub chose; part.field is -1 for the whole. */
typedef struct {
  Space whole;
  IrkPart part;
} Subspace;

/** A Function, or a part of it. */
typedef struct {
  int index;
  Subspace space;
} Subfunction;

typedef struct {
  Integral integral;
  bool is_explicit;
} Term;

/** A sum of integrals: a single term, or two sums. Adding copies neither sum. */
typedef struct Sum {
  int count;
  Term term;
  const struct Sum *left, *right;
} Sum;

/** One set of markers; or the set that stands for all, and then another. */
typedef struct {
  int count;
  IrkMarkers list[2];
} MarkerSets;

typedef struct {
  Subspace space;
  const Tensor *values;
  MarkerSets markers;
  Span span;
} Dirichlet;

/** The fields that are known only up to a constant. */
typedef struct {
  Space space; /* without fields for a bare VectorSpaceBasis */
  int count;
  int *fields;
} Nullspace;

typedef struct {
  ValueKind kind;
  Span span; /* of the text that gave it last, for messages */
  union {
    double number;
    const char *text;
    struct List *list;
    Table *dict; /* of DictEntry */
    const struct Closure *closure;
    const struct BoundBuiltin *builtin;
    const Indexed *indexed;
    const Subfunction *function;
    const Mesh *mesh;
    const Subspace *space;
    const Sum *sum;
    const Dirichlet *condition;
    const Nullspace *nullspace;
    const IrkTableau *tableau;
    const void *object; /* any of these pointers */
  };
} Value;

typedef struct List {
  int count;
  Value *items;
} List;

typedef struct {
  Value key, value;
} DictEntry;

typedef struct Scope {
  Table names; /* of Value */
  const struct Scope *parent;
} Scope;

typedef struct Closure {
  const Node *node;
  const Scope *scope;
  const Value *defaults; /* by parameter */
} Closure;

static inline bool value_is(Value value, unsigned kinds) { return kinds >> value.kind & 1U; }
static inline bool is_given(Value value) { return value.kind != VALUE_NONE; }

static inline Value value_none(void) { return (Value){.kind = VALUE_NONE}; }
static inline Value value_boolean(bool b) { return (Value){.kind = VALUE_BOOLEAN, .number = b}; }
static inline Value value_integer(double n) { return (Value){.kind = VALUE_INTEGER, .number = n}; }
static inline Value value_real(double x) { return (Value){.kind = VALUE_REAL, .number = x}; }
static inline Value value_string(const char *s) { return (Value){.kind = VALUE_STRING, .text = s}; }

static inline Value value_object(ValueKind kind, const void *object) {
  return (Value){.kind = kind, .object = object};
}

static inline Value value_at(Value value, Span span) {
  value.span = span;
  return value;
}

#endif
