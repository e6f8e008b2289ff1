/* TinyOS's name for stdio.h. */
#ifndef AIRSWEEP_PRINTF_H
#define AIRSWEEP_PRINTF_H

#include <stdio.h>

#endif
