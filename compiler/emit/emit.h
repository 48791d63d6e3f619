/* The back end: from a checked model to C. */
#ifndef IRKC_EMIT_EMIT_H
#define IRKC_EMIT_EMIT_H

#include "base/text.h"
#include "model/model.h"

typedef enum { EMIT_PROGRAM, EMIT_LIBRARY, EMIT_KERNELS } EmitMode;

typedef struct {
  EmitMode mode;
  const char *prefix;      /* a C identifier that the emitted external names start with */
  const char *model_name;  /* the model file's name, without its folder */
  const char *header_name; /* the emitted header's, which the source includes */
} EmitOptions;

/** For EMIT_KERNELS the header is empty, and the source is a part of a file: it includes nothing,
 *  and ends with `static const IrkModel model`. */
typedef struct {
  Text source, header;
  const char *lane_limit; /* what has to precede irk/lanes.h; may be empty */
} Emitted;

/** Returns false after reporting errors on the model's source. */
bool emit_model(const Model *model, const EmitOptions *options, Emitted *emitted);

#endif
