module BlinkP {
  uses interface Boot;
  uses interface Leds;
  uses interface Timer<TMilli> as Tick;
}
implementation {
  enum { QUARTER_SECOND = 256 };

  event void Boot.booted() { call Tick.startPeriodic(QUARTER_SECOND); }
  event void Tick.fired() { call Leds.set(call Leds.get() + 1); }
}
