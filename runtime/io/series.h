/* Frames in time: run.pvd indexes run_0.vtu, run_1.vtu, ... in its own folder. Needs no PETSc.
 * Functions that can fail return 0 or an errno value. */
#ifndef IRK_IO_SERIES_H
#define IRK_IO_SERIES_H

#include "io/file.h"
#include "io/vtu.h"

/** Starts with the first two members set and the others zero. */
typedef struct {
  const char *path; /* of the index; borrowed */
  bool durable;     /* as for irk_file_commit */
  size_t num_frames;
  char *entries; /* the index's lines for those frames */
  size_t length;
  char frame_path[IRK_PATH_SIZE]; /* the latest frame's */
} IrkSeries;

/** Takes over the frames, up to `time`, of the index that an earlier run left, if there is one.
 *  Later frames leave the index. */
int irk_series_resume(IrkSeries *series, double time);

/** Writes a frame, and then the index. On failure, `*culprit` is the path of one or the other.
 *  A device or a pipe gets the frames themselves. */
int irk_series_add(IrkSeries *series, const IrkVtu *vtu, double time, const char **culprit);

void irk_series_destroy(IrkSeries *series);

#endif
