/* Writes the pointwise part of a kernel, scope by scope. */
#ifndef IRKC_EMIT_SCOPES_H
#define IRKC_EMIT_SCOPES_H

#include "emit/frame.h"

/** What is computed once a call: the model's scalars, and functions of them and of the times. */
void scopes_write_call(Frame *f, Writer *w);

/** What follows from a batch's nodes alone. */
void scopes_write_geometry(Frame *f);

/** All else that the stages of a batch share, once the inputs without a stage are evaluated. */
void scopes_write_batch(Frame *f);

/** What a pass needs before its loop over the points, for one stage or row. */
void scopes_write_stage(Frame *f, const Pass *pass);

/** Opens that loop, and computes what the pass's values need in it. */
void scopes_open_points(Frame *f, const Pass *pass);

#endif
