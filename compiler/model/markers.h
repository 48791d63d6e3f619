/* Markers: reading them from a model's values, and finding them on its mesh. */
#ifndef IRKC_MODEL_MARKERS_H
#define IRKC_MODEL_MARKERS_H

#include "model/interpreter.h"

/** Reads a marker or a sequence of them, among which the string `all` stands for the whole mesh or
 *  its whole boundary. As the others may lie inside the mesh, they stay a set of their own. */
MarkerSets as_markers(Interpreter *in, Value value, const char *all);

/** Reads the model's mesh whole, and reports each marker in use that it lacks. */
void markers_check(Interpreter *in);

#endif
