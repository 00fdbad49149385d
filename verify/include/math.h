/* The checker works out the usual ones itself. The rest give a value that it does not know. */
#pragma once
#define RINGSIDE_MATH(name) RINGSIDE_C double name(double); RINGSIDE_C float name##f(float);
#define RINGSIDE_MATH_OF_TWO(name) RINGSIDE_C double name(double, double); RINGSIDE_C float name##f(float, float);
RINGSIDE_MATH(sin) RINGSIDE_MATH(cos) RINGSIDE_MATH(tan) RINGSIDE_MATH(asin) RINGSIDE_MATH(acos) RINGSIDE_MATH(atan)
RINGSIDE_MATH(sinh) RINGSIDE_MATH(cosh) RINGSIDE_MATH(tanh) RINGSIDE_MATH(exp) RINGSIDE_MATH(log) RINGSIDE_MATH(log10)
RINGSIDE_MATH(log2) RINGSIDE_MATH(sqrt) RINGSIDE_MATH(cbrt) RINGSIDE_MATH(fabs) RINGSIDE_MATH(floor) RINGSIDE_MATH(ceil)
RINGSIDE_MATH(round) RINGSIDE_MATH(trunc) RINGSIDE_MATH(rint)
RINGSIDE_MATH_OF_TWO(pow) RINGSIDE_MATH_OF_TWO(atan2) RINGSIDE_MATH_OF_TWO(fmod) RINGSIDE_MATH_OF_TWO(hypot)
RINGSIDE_MATH_OF_TWO(fmin) RINGSIDE_MATH_OF_TWO(fmax) RINGSIDE_MATH_OF_TWO(copysign)
RINGSIDE_C double modf(double, double *), frexp(double, int *), ldexp(double, int);
#define lround(value) ((long)(round)(value))
#define lroundf(value) ((long)roundf(value))
#define lrint(value) ((long)rint(value))
#define isnan(value) __builtin_isunordered((double)(value), 0.0)
#define isinf(value) (fabs(value) == INFINITY)
#define isfinite(value) (fabs(value) < INFINITY)
#define NAN __builtin_nanf("")
#define INFINITY __builtin_inff()
#define M_PI 3.14159265358979323846
#define M_PI_2 (M_PI / 2)
#define M_PI_4 (M_PI / 4)
#define M_1_PI (1 / M_PI)
#define M_E 2.7182818284590452354
#define M_LN2 0.69314718055994530942
#define M_LN10 2.30258509299404568402
#define M_SQRT2 1.41421356237309504880
