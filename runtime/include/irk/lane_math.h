/* Functions of lanes. A truth value is 0 or 1. Names that end in _f are in single precision.
 *
 * sin, cos, exp and log are good to two units in the last place. They hand a batch to libm if one
 * of its arguments is outside the range that their reduction covers, NaN included. */
#ifndef IRK_LANE_MATH_H
#define IRK_LANE_MATH_H

#include <irk/lanes.h>
#include <math.h>
#include <stdint.h>

IRK_INLINE double irk_scalar_select(double condition, double yes, double no) {
  return condition != 0 ? yes : no;
}
IRK_INLINE double irk_scalar_less(double a, double b) { return a < b; }
IRK_INLINE double irk_scalar_less_equal(double a, double b) { return a <= b; }
IRK_INLINE double irk_scalar_equal(double a, double b) { return a == b; }
IRK_INLINE double irk_scalar_sign(double x) { return x > 0 ? 1 : x < 0 ? -1 : x; }

/* IRK_CHOOSE(a < b, yes, no) never lets the rejected value through, not even NaN. */
#if IRK_LANES == 1
#define IRK_CHOOSE(mask, yes, no) ((mask) ? (yes) : (no))
#else
#define IRK_CHOOSE(mask, yes, no)                                                                  \
  ((__typeof__(yes))(((mask) & (__typeof__(mask))(yes)) | (~(mask) & (__typeof__(mask))(no))))
#endif

#define IRK_DEFINE_ARITHMETIC(f, Real, Lanes, LANE, lanes)                                         \
  IRK_INLINE Lanes irk_splat##f(Real x) { return x - (Lanes){0}; }                                 \
  IRK_INLINE Lanes irk_select##f(Lanes condition, Lanes yes, Lanes no) {                           \
    return IRK_CHOOSE(condition != 0, yes, no);                                                    \
  }                                                                                                \
  IRK_INLINE Lanes irk_less##f(Lanes a, Lanes b) {                                                 \
    return IRK_CHOOSE(a < b, irk_splat##f(1), irk_splat##f(0));                                    \
  }                                                                                                \
  IRK_INLINE Lanes irk_less_equal##f(Lanes a, Lanes b) {                                           \
    return IRK_CHOOSE(a <= b, irk_splat##f(1), irk_splat##f(0));                                   \
  }                                                                                                \
  IRK_INLINE Lanes irk_equal##f(Lanes a, Lanes b) {                                                \
    return IRK_CHOOSE(a == b, irk_splat##f(1), irk_splat##f(0));                                   \
  }                                                                                                \
  IRK_INLINE Lanes irk_min##f(Lanes a, Lanes b) { return IRK_CHOOSE(a < b, a, b); }                \
  IRK_INLINE Lanes irk_max##f(Lanes a, Lanes b) { return IRK_CHOOSE(a > b, a, b); }                \
  IRK_INLINE Lanes irk_abs##f(Lanes x) { return IRK_CHOOSE(x < 0, -x, x); }                        \
  IRK_INLINE Lanes irk_sign##f(Lanes x) {                                                          \
    return IRK_CHOOSE(x > 0, irk_splat##f(1), IRK_CHOOSE(x < 0, irk_splat##f(-1), x));             \
  }                                                                                                \
  IRK_INLINE Lanes irk_sqrt##f(Lanes x) {                                                          \
    for (int lane = 0; lane < (lanes); lane++) LANE(x, lane) = (Real)sqrt((double)LANE(x, lane));  \
    return x;                                                                                      \
  }

IRK_DEFINE_ARITHMETIC(, double, IrkLanes, IRK_LANE, IRK_LANES)
IRK_DEFINE_ARITHMETIC(_f, float, IrkFloatLanes, IRK_FLOAT_LANE, IRK_FLOAT_LANES)

/** A function of libm, lane by lane. */
static IRK_SHARED IrkLanes irk_each(double (*f)(double), IrkLanes x) {
  for (int lane = 0; lane < IRK_LANES; lane++) IRK_LANE(x, lane) = f(IRK_LANE(x, lane));
  return x;
}

static IRK_SHARED IrkLanes irk_each_pair(double (*f)(double, double), IrkLanes x, IrkLanes y) {
  for (int lane = 0; lane < IRK_LANES; lane++)
    IRK_LANE(x, lane) = f(IRK_LANE(x, lane), IRK_LANE(y, lane));
  return x;
}

/* The reductions below rest on exact rounding, which -ffast-math gives up. */
#if IRK_LANES == 1 || defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__)

IRK_INLINE IrkLanes irk_sin(IrkLanes x) { return irk_each(sin, x); }
IRK_INLINE IrkLanes irk_cos(IrkLanes x) { return irk_each(cos, x); }
IRK_INLINE IrkLanes irk_exp(IrkLanes x) { return irk_each(exp, x); }
IRK_INLINE IrkLanes irk_log(IrkLanes x) { return irk_each(log, x); }

#else

typedef uint64_t IrkLaneBits __attribute__((vector_size(8 * IRK_LANES)));

/* Adding this rounds to an integer, which the low bits of the sum then hold. */
#define IRK_ROUNDER 0x1.8p52

/* Each constant in pieces short enough that their products with a small integer are exact. */
#define IRK_LN2_HIGH 0x1.62e42feep-1
#define IRK_LN2_LOW 0x1.a39ef35793c76p-33
#define IRK_HALF_PI_HIGH 0x1.921fb544p0
#define IRK_HALF_PI_MIDDLE 0x1.0b4611a6p-34
#define IRK_HALF_PI_LOW 0x1.3198a2e037073p-69

IRK_INLINE bool irk_all_within(IrkLanes x, double lower, double upper) {
  const IrkLaneBits within = (IrkLaneBits)((x >= lower) & (x <= upper));
  uint64_t all = 1;
  for (int lane = 0; lane < IRK_LANES; lane++) all &= within[lane];
  return all;
}

/* sum_k c[k] x^k */
IRK_INLINE IrkLanes irk_polynomial(int count, const double *c, IrkLanes x) {
  IrkLanes sum = irk_splat(c[count - 1]);
  IRK_UNROLL for (int k = count - 2; k >= 0; k--) sum = sum * x + c[k];
  return sum;
}

/* sin(x + quarters pi / 2), by Taylor's series about the nearest multiple of pi / 2. */
IRK_INLINE IrkLanes irk_shifted_sin(IrkLanes x, uint64_t quarters) {
  static const double odd[] = {
      -1.0 / 6,        1.0 / 120,        -1.0 / 5040,          1.0 / 362880,
      -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000, 1.0 / 355687428096000};
  static const double even[] = {
      -1.0 / 2,       1.0 / 24,        -1.0 / 720,         1.0 / 40320,
      -1.0 / 3628800, 1.0 / 479001600, -1.0 / 87178291200, 1.0 / 20922789888000};
  const IrkLanes rounded = x * 0x1.45f306dc9c883p-1 + IRK_ROUNDER, k = rounded - IRK_ROUNDER;
  const IrkLanes high = x - k * IRK_HALF_PI_HIGH, middle = k * IRK_HALF_PI_MIDDLE;
  const IrkLanes rough = high - middle, lost = high - rough - middle;
  const IrkLanes r = rough + (lost - k * IRK_HALF_PI_LOW);
  const IrkLanes square = r * r;
  const IrkLanes sine = r + r * square * irk_polynomial(8, odd, square);
  const IrkLanes cosine = 1 + square * irk_polynomial(8, even, square);
  const IrkLaneBits quadrant = (IrkLaneBits)rounded + quarters, is_odd = -(quadrant & 1);
  return (IrkLanes)((IrkLaneBits)IRK_CHOOSE(is_odd, cosine, sine) ^ (quadrant & 2) << 62);
}

static inline __attribute__((unused)) IrkLanes irk_sin(IrkLanes x) {
  return irk_all_within(x, -1e5, 1e5) ? irk_shifted_sin(x, 0) : irk_each(sin, x);
}

static inline __attribute__((unused)) IrkLanes irk_cos(IrkLanes x) {
  return irk_all_within(x, -1e5, 1e5) ? irk_shifted_sin(x, 1) : irk_each(cos, x);
}

/* exp(k ln 2 + r) = 2^k exp(r) */
static inline __attribute__((unused)) IrkLanes irk_exp(IrkLanes x) {
  static const double series[] = {1.0 / 2,       1.0 / 6,        1.0 / 24,        1.0 / 120,
                                  1.0 / 720,     1.0 / 5040,     1.0 / 40320,     1.0 / 362880,
                                  1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800};
  if (!irk_all_within(x, -700, 700)) return irk_each(exp, x);
  const IrkLanes rounded = x * 0x1.71547652b82fep0 + IRK_ROUNDER, k = rounded - IRK_ROUNDER;
  const IrkLanes r = x - k * IRK_LN2_HIGH - k * IRK_LN2_LOW;
  const IrkLanes power = 1 + (r + r * r * irk_polynomial(12, series, r));
  return (IrkLanes)((IrkLaneBits)power + ((IrkLaneBits)rounded << 52));
}

/* log(2^k (1 + f)) = k ln 2 + 2 atanh(s), where s = f / (2 + f) and 1 + f is within a factor
 * sqrt(2) of one. The series starts with 2 s = f - s f. */
static inline __attribute__((unused)) IrkLanes irk_log(IrkLanes x) {
  static const double series[] = {2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9,  2.0 / 11,
                                  2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21};
  if (!irk_all_within(x, 1e-300, 1e300)) return irk_each(log, x);
  const IrkLaneBits exponent = (IrkLaneBits)(x * 0x1.6a09e667f3bcdp0) >> 52;
  const IrkLanes biased = (IrkLanes)(exponent + (IrkLaneBits)irk_splat(IRK_ROUNDER));
  const IrkLanes k = biased - (IRK_ROUNDER + 1023);
  const IrkLanes f = (IrkLanes)((IrkLaneBits)x - ((exponent - 1023) << 52)) - 1;
  const IrkLanes s = f / (2 + f), square = s * s;
  const IrkLanes tail = s * (f - square * irk_polynomial(10, series, square));
  return k * IRK_LN2_HIGH + (f - (tail - k * IRK_LN2_LOW));
}

#endif
#endif
