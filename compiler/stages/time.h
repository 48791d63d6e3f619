/* Gives t, the unknown and Dt their meaning. */
#ifndef IRKC_STAGES_TIME_H
#define IRKC_STAGES_TIME_H

#include "model/model.h"

/** Puts SYMBOL_TIME for t and SYMBOL_STATE for the unknown, and drops the labels of variables. */
const Expr *time_bind(const Model *model, const Expr *e);

/** Carries out each Dt by the chain rule, down to SYMBOL_RATE, and drops the labels of variables.
 *  e may be bound or not. */
const Expr *time_resolve(const Model *model, const Expr *e);

/** Both: e as a function of time, state and rate. */
const Expr *time_at_instant(const Model *model, const Expr *e);

/** The IRK_VARIES bits of a bound expression. */
unsigned time_variation(const Model *model, const Expr *e);

#endif
