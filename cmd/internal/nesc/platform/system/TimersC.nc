#include "Timer.h"

/** Wires all timers to the one alarm. */
configuration TimersC {
  provides interface Timer<TMilli>[uint8_t id];
}
implementation {
  components HostP, TimersP;
  Timer = TimersP;
  TimersP.Alarm -> HostP.HostEvent[HOST_ALARM];
}
