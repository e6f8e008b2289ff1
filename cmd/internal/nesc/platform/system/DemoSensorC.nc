/** Reads the mote's sensor. */
generic configuration DemoSensorC() {
  provides interface Read<uint16_t>;
}
implementation {
  components SensorC;
  Read = SensorC.Read[unique("SensorC.Read")];
}
