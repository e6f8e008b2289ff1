/** Broadcasts a count every 250 ms, and shows on the LEDs the last count that it heard. */
configuration CounterAppC {}
implementation {
  enum { AM_COUNT = 6 };

  components ActiveMessageC, CounterP, LedsC, MainC;
  components new AMReceiverC(AM_COUNT), new AMSenderC(AM_COUNT), new TimerMilliC();
  CounterP.Boot -> MainC;
  CounterP.Leds -> LedsC;
  CounterP.Radio -> ActiveMessageC;
  CounterP.AMSend -> AMSenderC;
  CounterP.Receive -> AMReceiverC;
  CounterP.Tick -> TimerMilliC;
}
