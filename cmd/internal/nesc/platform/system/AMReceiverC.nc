#include "message.h"

/** Receives radio messages of one type that are for this mote, or for all. */
generic configuration AMReceiverC(am_id_t TYPE) {
  provides {
    interface Receive;
    interface Packet;
    interface AMPacket;
  }
}
implementation {
  components ActiveMessageC as Link;
  Receive = Link.Receive[TYPE];
  Packet = Link;
  AMPacket = Link;
}
