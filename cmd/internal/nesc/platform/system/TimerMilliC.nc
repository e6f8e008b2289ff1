#include "Timer.h"

/** A timer of 1,024 ticks a second. */
generic configuration TimerMilliC() {
  provides interface Timer<TMilli>;
}
implementation {
  components TimersC;
  Timer = TimersC.Timer[unique("TimersC.Timer")];
}
