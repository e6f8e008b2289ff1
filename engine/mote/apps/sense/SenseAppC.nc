/**
 * Reads the sensor every second, and sends the reading to mote 0 until it is acknowledged, at most three times.
 * On mote 0 it only listens.
 */
configuration SenseAppC {}
implementation {
  enum { AM_READING = 7 };

  components ActiveMessageC, LedsC, MainC, ReportC, SenseP;
  components new AMSenderC(AM_READING), new DemoSensorC(), new TimerMilliC();
  SenseP.Boot -> MainC;
  SenseP.Leds -> LedsC;
  SenseP.Report -> ReportC;
  SenseP.Radio -> ActiveMessageC;
  SenseP.AMSend -> AMSenderC;
  SenseP.Acks -> AMSenderC;
  SenseP.Read -> DemoSensorC;
  SenseP.Tick -> TimerMilliC;
}
