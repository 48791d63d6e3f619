/* dx, ds and dS, and the explicit part of a form. */
#include "model/builtin.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/forms.h"
#include "model/markers.h"
#include "model/record.h"

static Value get_measure(Interpreter *in, const Call *call) {
  return value_object(VALUE_MEASURE, measure_create(in, (IrkMeasure)call->builtin->variant));
}

static int as_degree(Interpreter *in, Value value) {
  const int degree = as_integer(in, value);
  if (degree < 0 || degree > QUADRATURE_MAX_DEGREE)
    fail_at(in, value.span, "a quadrature degree must be from 0 to the limit of %d",
            QUADRATURE_MAX_DEGREE);
  return degree;
}

/* degree=, or UFL's older metadata={"quadrature_degree": ...}. */
static Value degree_argument(Interpreter *in, const Call *call) {
  const Value metadata = call_argument(call, "metadata");
  if (!is_given(metadata)) return call_argument(call, "degree");
  const Table *dict = expect(in, metadata, KIND(DICT), "a dict").dict;
  for (int n = 0; n < dict->count; n++)
    as_choice(in, dict_entry(dict, n)->key, "a key", (const char *[]){"quadrature_degree", NULL});
  return dict->count ? dict_entry(dict, 0)->value : call_argument(call, "degree");
}

static Value refine_measure(Interpreter *in, const Call *call, const Sum *measure) {
  Value markers = call_argument(call, "subdomain_id"), domain = call_argument(call, "domain");
  if (markers.kind == VALUE_MESH) {
    domain = markers;
    markers = value_none();
  }
  if (is_given(domain)) mesh_adopt(in, domain);
  const Value degree = degree_argument(in, call);
  const Terms terms = sum_terms(in, measure);
  for (int n = 0; n < terms.count; n++) {
    Integral *integral = &terms.list[n].integral;
    if (is_given(markers)) integral->domain.markers = as_markers(in, markers, "everywhere").list[0];
    if (is_given(degree)) integral->degree = as_degree(in, degree);
  }
  return value_object(VALUE_MEASURE, sum_of_terms(in, terms));
}

static Value run_refine(Interpreter *in, const Call *call) {
  return refine_measure(in, call, call->self.sum);
}

static Value run_measure(Interpreter *in, const Call *call) {
  const int kind =
      as_choice(in, call->args[0], "a measure", (const char *[]){"dx", "ds", "dS", NULL});
  return refine_measure(in, call, measure_create(in, (IrkMeasure)kind));
}

static Value run_explicit(Interpreter *in, const Call *call) {
  const Terms terms = sum_terms(in, expect(in, call->args[0], KIND(FORM), "a form").sum);
  for (int n = 0; n < terms.count; n++) terms.list[n].is_explicit = true;
  return value_object(VALUE_FORM, sum_of_terms(in, terms));
}

const Builtin measure_names[] = {
    {"dx", .run = get_measure, .variant = IRK_CELLS},
    {"ds", .run = get_measure, .variant = IRK_EXTERIOR_FACETS},
    {"dS", .run = get_measure, .variant = IRK_INTERIOR_FACETS},
    {"__call__", "subdomain_id= metadata= domain= / degree=", run_refine,
     .receivers = KIND(MEASURE)},
    {"Measure", "integral_type domain= subdomain_id= metadata= / degree=", .run = run_measure},
    {"explicit", "form", .run = run_explicit},
    {0},
};
