/* Sorts reference symbols into operands, and lays out their values at the points. */
#ifndef IRKC_KERNEL_OPERAND_H
#define IRKC_KERNEL_OPERAND_H

#include "kernel/kernel.h"

/** Adds the symbol's entry, and its operand, if they are new. `value` is NULL for an input; for an
 *  output it is added to the entry's. */
void operands_add(Kernel *kernel, Operands *operands, const Expr *symbol, const Expr *value);

/** Gives the outputs' entries new values, in order. Drops those that are zero, and operands that
 *  have none left. */
void operands_set_values(Operands *operands, const Expr *const *values);

/** Settles the operands' transforms, which entries are constant, and where each starts. */
void operands_lay_out(Kernel *kernel, Operands *operands);

/** NULL if the reference symbol is of none of them. */
const Operand *operands_find(const Pullback *p, const Operands *operands, const Symbol *symbol);

const Entry *operand_entry(const Operand *operand, const Expr *symbol);

/** The operand that a symbol, physical or reference, belongs to: see Operand.symbol. */
const Expr *operand_key(const Pullback *p, const Symbol *symbol);

#endif
