/* The part of stdlib.h that libc.c has. */
#ifndef AIRSWEEP_STDLIB_H
#define AIRSWEEP_STDLIB_H

#include <stddef.h>

int abs(int x);
long labs(long x);

#endif
