/** Wires all readers to the one sensor. */
configuration SensorC {
  provides interface Read<uint16_t>[uint8_t client];
}
implementation {
  components HostP, SensorP;
  Read = SensorP;
  SensorP.Sampled -> HostP.HostEvent[HOST_SAMPLED];
}
