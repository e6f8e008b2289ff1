/* nesC cannot parse clang's own headers, so the platform has these small ones. */
#ifndef AIRSWEEP_STDDEF_H
#define AIRSWEEP_STDDEF_H

typedef unsigned long size_t;
typedef long ptrdiff_t;
#define NULL ((void*)0)
#define offsetof(type, member) ((size_t)&((type*)0)->member)

#endif
