#include "message.h"

/** Receives radio messages of one type, whoever they are for. */
generic configuration AMSnoopingReceiverC(am_id_t TYPE) {
  provides {
    interface Receive;
    interface Packet;
    interface AMPacket;
  }
}
implementation {
  components ActiveMessageC as Link;
  Receive = Link.Receive[TYPE];
  Receive = Link.Snoop[TYPE];
  Packet = Link;
  AMPacket = Link;
}
