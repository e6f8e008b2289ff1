#include "Timer.h"

/** The time since the mote booted, at 1,024 ticks a second. */
module LocalTimeMilliC {
  provides interface LocalTime<TMilli>;
}
implementation {
  async command uint32_t LocalTime.get() { atomic return mote_ticks; }
}
