/* Included before every file of an application. */
#ifndef AIRSWEEP_TOS_H
#define AIRSWEEP_TOS_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "TinyError.h"
#include "host.h"

typedef uint8_t bool;
typedef nx_int8_t nx_bool;
enum { FALSE, TRUE };

uint16_t TOS_NODE_ID;

/* The clock when the present task began, at 1,024 ticks a second. */
uint32_t mote_ticks;

struct @atmostonce {};
struct @atleastonce {};
struct @exactlyonce {};

/* Nothing interrupts a task here, so atomic blocks need no lock. */
typedef uint8_t __nesc_atomic_t;
inline __nesc_atomic_t __nesc_atomic_start(void) @spontaneous() { return 0; }
inline void __nesc_atomic_end(__nesc_atomic_t state) @spontaneous() {}
inline void __nesc_enable_interrupt(void) @spontaneous() {}
inline void __nesc_disable_interrupt(void) @spontaneous() {}

/* TOSSIM's debugging statements vanish, as they do on hardware. */
#define dbg(channel, ...)
#define dbg_clear(channel, ...)
#define dbgerror(channel, ...)
#define dbgerror_clear(channel, ...)

#endif
