#include "message.h"

/** One direction of the base station. It counts what it forwards as COUNTER, and toggles LED. */
generic configuration BridgeC(char COUNTER[], uint8_t LED) {
  uses interface Receive[am_id_t id];
  uses interface SplitControl as Control;
  uses interface AMSend[am_id_t id];
  uses interface AMPacket;
  uses interface Packet;
}
implementation {
  enum { BUFFERS = 16 };

  components LedsC, MainC, ReportC, new BridgeP(COUNTER, LED);
  components new PoolC(message_t, BUFFERS), new QueueC(message_t*, BUFFERS);
  BridgeP.Boot -> MainC;
  BridgeP.Leds -> LedsC;
  BridgeP.Report -> ReportC;
  BridgeP.Pool -> PoolC;
  BridgeP.Queue -> QueueC;
  BridgeP.Receive = Receive;
  BridgeP.Control = Control;
  BridgeP.AMSend = AMSend;
  BridgeP.AMPacket = AMPacket;
  BridgeP.Packet = Packet;
}
