/** Counts in binary on the LEDs, four times a second. */
configuration BlinkAppC {}
implementation {
  components BlinkP, LedsC, MainC, new TimerMilliC();
  BlinkP.Boot -> MainC;
  BlinkP.Leds -> LedsC;
  BlinkP.Tick -> TimerMilliC;
}
