/* Adding to the Model: its slots, its actions and its one working mesh. */
#ifndef IRKC_MODEL_RECORD_H
#define IRKC_MODEL_RECORD_H

#include "model/interpreter.h"

/** Adds an action where the interpreter now stands, after the mesh's if it needs the mesh. */
void record_action(Interpreter *in, Action action);

/** The number of Action.values. */
int action_num_values(const Model *model, const Action *action);

int slot_create(Interpreter *in);
const Expr *slot_symbol(Interpreter *in, int slot);

/** Records slot = e. The program's user may replace each value that a Constant gets before
 *  anything has read it. */
void slot_compute(Interpreter *in, int slot, const Expr *e, bool of_constant);

/** A new slot with the value that a scalar of numbers and Constants has at this point. */
int slot_snapshot(Interpreter *in, Value value);

/** A Constant: new slots, with the value that a tensor has at this point. */
Value constant_create(Interpreter *in, Value value);

/** The slot that e is, but for variable(...); else -1. */
int slot_of(const Expr *e);

/** The mesh that a value is. Until one is adopted, it is taken for the working mesh. */
const Mesh *as_mesh(Interpreter *in, Value value);

/** Makes a mesh the working one, or fails if another is. */
void mesh_adopt(Interpreter *in, Value value);

/** Records the building of the working mesh, unless that is done. */
void mesh_require(Interpreter *in);

/** The dimension of space; fails if there is no mesh yet. */
int mesh_dimension(Interpreter *in);

#endif
