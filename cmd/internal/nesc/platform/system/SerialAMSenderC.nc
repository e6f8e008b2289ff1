#include "message.h"

/** Sends messages of one type over the serial port. */
generic configuration SerialAMSenderC(am_id_t TYPE) {
  provides {
    interface AMSend;
    interface Packet;
    interface AMPacket;
    interface PacketAcknowledgements as Acks;
  }
}
implementation {
  components SerialActiveMessageC as Link, SerialSendQueueC, new SenderP(TYPE);
  AMSend = SenderP;
  SenderP.Queue -> SerialSendQueueC.AMSend[unique("SerialSendQueueC.AMSend")];
  Packet = Link;
  AMPacket = Link;
  Acks = Link;
}
