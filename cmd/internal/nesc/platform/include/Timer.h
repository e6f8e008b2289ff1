/* The precisions of timers. A TMilli tick is 1/1,024 s, as on hardware. */
#ifndef AIRSWEEP_TIMER_H
#define AIRSWEEP_TIMER_H

typedef struct { int unused; } TSecond;
typedef struct { int unused; } TMilli;
typedef struct { int unused; } T32khz;
typedef struct { int unused; } TMicro;

#endif
