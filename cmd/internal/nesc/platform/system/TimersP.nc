#include "Timer.h"

/** Keeps the alarm set for the timer that is due first. Times are differences, so the clock may wrap. */
module TimersP {
  provides interface Timer<TMilli>[uint8_t id];
  uses interface HostEvent as Alarm;
}
implementation {
  enum { TIMERS = uniqueCount("TimersC.Timer") };

  struct {
    uint32_t t0, dt;
    bool running, oneShot;
  } timers[TIMERS];

  uint32_t left(uint8_t id) {
    uint32_t elapsed = mote_ticks - timers[id].t0;
    return elapsed < timers[id].dt ? timers[id].dt - elapsed : 0;
  }

  /* An alarm for a timer that was stopped since does no harm: it finds nothing due. */
  void arm() {
    int id, first = -1;
    for (id = 0; id < TIMERS; id++)
      if (timers[id].running && (first < 0 || left(id) < left(first))) first = id;
    if (first >= 0) mote_alarm(left(first));
  }

  void begin(uint8_t id, uint32_t t0, uint32_t dt, bool oneShot) {
    timers[id].t0 = t0;
    timers[id].dt = dt;
    timers[id].oneShot = oneShot;
    timers[id].running = TRUE;
    arm();
  }

  event void Alarm.happened(uint32_t unused) {
    int id;
    for (id = 0; id < TIMERS; id++) {
      if (!timers[id].running || left(id) > 0) continue;
      if (timers[id].oneShot)
        timers[id].running = FALSE;
      else
        timers[id].t0 += timers[id].dt;
      signal Timer.fired[id]();
    }
    arm();
  }

  command void Timer.startPeriodic[uint8_t id](uint32_t dt) { begin(id, mote_ticks, dt, FALSE); }
  command void Timer.startOneShot[uint8_t id](uint32_t dt) { begin(id, mote_ticks, dt, TRUE); }
  command void Timer.startPeriodicAt[uint8_t id](uint32_t t0, uint32_t dt) { begin(id, t0, dt, FALSE); }
  command void Timer.startOneShotAt[uint8_t id](uint32_t t0, uint32_t dt) { begin(id, t0, dt, TRUE); }
  command void Timer.stop[uint8_t id]() { timers[id].running = FALSE; }
  command bool Timer.isRunning[uint8_t id]() { return timers[id].running; }
  command bool Timer.isOneShot[uint8_t id]() { return timers[id].oneShot; }
  command uint32_t Timer.getNow[uint8_t id]() { return mote_ticks; }
  command uint32_t Timer.gett0[uint8_t id]() { return timers[id].t0; }
  command uint32_t Timer.getdt[uint8_t id]() { return timers[id].dt; }

  default event void Timer.fired[uint8_t id]() {}
}
