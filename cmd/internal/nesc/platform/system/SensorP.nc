/** Takes one sample at a time, for each reader in turn. */
module SensorP {
  provides interface Read<uint16_t>[uint8_t client];
  uses interface HostEvent as Sampled;
}
implementation {
  enum { CLIENTS = uniqueCount("SensorC.Read") };

  bool waiting[CLIENTS];
  uint8_t turn, pending;

  command error_t Read.read[uint8_t client]() {
    if (waiting[client]) return EBUSY;
    waiting[client] = TRUE;
    if (pending++ == 0) {
      turn = client;
      mote_sample();
    }
    return SUCCESS;
  }

  event void Sampled.happened(uint32_t reading) {
    uint8_t client = turn;
    waiting[client] = FALSE;
    if (--pending > 0) {
      while (!waiting[turn]) turn = (turn + 1) % CLIENTS;
      mote_sample();
    }
    signal Read.readDone[client](SUCCESS, reading);
  }

  default event void Read.readDone[uint8_t client](error_t result, uint16_t val) {}
}
