#include "message.h"

/** Sends messages of one type over the radio. */
generic configuration AMSenderC(am_id_t TYPE) {
  provides {
    interface AMSend;
    interface Packet;
    interface AMPacket;
    interface PacketAcknowledgements as Acks;
  }
}
implementation {
  components ActiveMessageC as Link, SendQueueC, new SenderP(TYPE);
  AMSend = SenderP;
  SenderP.Queue -> SendQueueC.AMSend[unique("SendQueueC.AMSend")];
  Packet = Link;
  AMPacket = Link;
  Acks = Link;
}
