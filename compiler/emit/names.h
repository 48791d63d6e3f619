/* What a kernel's variables are called. */
#ifndef IRKC_EMIT_NAMES_H
#define IRKC_EMIT_NAMES_H

#include "emit/frame.h"

/** "" for the "+" side, "_minus" for the other. */
const char *side_suffix(Side side);

/** A name for one of the operand's arrays, such as w0_u: the role, the operand's first dof in a
 *  cell, and the model's name for its field. */
const char *frame_name(const Frame *f, const char *role, const Operand *operand);

/** The array of an input's values at the points, or of an output's. */
const char *frame_points_name(const Frame *f, const Operand *operand);

/** The element of that array that belongs to an entry, at point q. */
const char *frame_entry(const Frame *f, const Operand *operand, const Entry *entry);

const char *frame_slot_name(const Frame *f, int slot);
const char *frame_input_name(const Frame *f, const Symbol *symbol);

/** The C expression for any symbol of the pointwise part: Formulas.symbol, for a Frame. */
const char *name_of_symbol(const Formulas *formulas, const Expr *e);

#endif
