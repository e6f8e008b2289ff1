/** Uses each part of the platform, and prints what it sees. Mote 0 acts, and mote 1 listens. */
configuration TourAppC {}
implementation {
  components TourP, MainC, ActiveMessageC, LocalTimeMilliC, RandomC, PrintfC, SerialStartC;
  components new QueueC(uint16_t, 2), new PoolC(uint32_t, 2), new TimerMilliC() as Once, new TimerMilliC() as Often;
  components new AMSenderC(1) as A, new AMSenderC(2) as B, new AMSenderC(3) as C, new SerialAMSenderC(4);
  components new AMReceiverC(1), new AMSnooperC(2), new DemoSensorC() as S0, new DemoSensorC() as S1;

  MainC.SoftwareInit -> TourP;
  TourP.Boot -> MainC;
  TourP.Radio -> ActiveMessageC;
  TourP.LocalTime -> LocalTimeMilliC;
  TourP.Random -> RandomC;
  TourP.SeedInit -> RandomC;
  TourP.Queue -> QueueC;
  TourP.Pool -> PoolC;
  TourP.Once -> Once;
  TourP.Often -> Often;
  TourP.AMSend[0] -> A;
  TourP.AMSend[1] -> B;
  TourP.AMSend[2] -> C;
  TourP.AMSend[3] -> SerialAMSenderC;
  TourP.Acks -> A;
  TourP.AMPacket -> A;
  TourP.Receive -> AMReceiverC;
  TourP.Snoop -> AMSnooperC;
  TourP.Read[0] -> S0;
  TourP.Read[1] -> S1;
}
