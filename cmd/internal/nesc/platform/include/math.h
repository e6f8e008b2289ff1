/* The functions that WebAssembly has as instructions. */
#ifndef AIRSWEEP_MATH_H
#define AIRSWEEP_MATH_H

double sqrt(double x);
double fabs(double x);
double floor(double x);
double ceil(double x);
float sqrtf(float x);
float fabsf(float x);

#endif
