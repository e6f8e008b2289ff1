/* The name under which nesC asks for stdint.h. */
#ifndef AIRSWEEP_INTTYPES_H
#define AIRSWEEP_INTTYPES_H

#include <stdint.h>

#endif
