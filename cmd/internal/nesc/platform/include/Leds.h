/* The bits of Leds.get and Leds.set. */
#ifndef AIRSWEEP_LEDS_H
#define AIRSWEEP_LEDS_H

enum { LEDS_LED0 = 1, LEDS_LED1 = 2, LEDS_LED2 = 4 };

#endif
