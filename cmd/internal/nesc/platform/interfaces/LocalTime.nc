/** The ticks since the mote booted. */
#include "Timer.h"
interface LocalTime<precision_tag> {
  async command uint32_t get();
}
