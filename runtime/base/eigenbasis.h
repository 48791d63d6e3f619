/* Decouples the stages of a frozen Jacobian J = P (x) M + dt Q (x) K.
 *
 * With P^-1 Q = T diag(lambda) T^-1, solving J x = b takes three steps:
 *
 *   c = into b,    (M + dt lambda K) y = c for each mode,    x = back y,
 *
 * where into = (P T)^-1 and back = T are real and act on the stages of each dof. A real eigenvalue
 * owns one column of c and y. A conjugate pair is one complex mode that owns two: the real part and
 * then the imaginary part. Complex modes come first. */
#ifndef IRK_BASE_EIGENBASIS_H
#define IRK_BASE_EIGENBASIS_H

#include "base/square.h"

typedef struct {
  double re, im; /* lambda; im is positive for a complex mode and zero for a real one */
  int column;    /* the first that it owns */
} IrkMode;

typedef struct {
  int num_stages, num_modes;
  IrkMode modes[IRK_MAX_STAGES];
  IrkSquare into, back;
  double condition; /* of T; infinite if the pencil is defective */
  bool usable;      /* T is conditioned well enough for a preconditioner in single precision */
} IrkEigenbasis;

/** P and Q are stored by rows. Unless the basis is usable, only its condition means anything. */
IrkEigenbasis irk_eigenbasis_compute(int num_stages, const double *P, const double *Q);

#endif
