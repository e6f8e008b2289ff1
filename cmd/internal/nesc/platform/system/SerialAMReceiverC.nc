#include "message.h"

/** Receives messages of one type from the serial port. */
generic configuration SerialAMReceiverC(am_id_t TYPE) {
  provides {
    interface Receive;
    interface Packet;
    interface AMPacket;
  }
}
implementation {
  components SerialActiveMessageC as Link;
  Receive = Link.Receive[TYPE];
  Packet = Link;
  AMPacket = Link;
}
