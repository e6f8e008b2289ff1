#include "message.h"

/** Overhears radio messages of one type that are for other motes. */
generic configuration AMSnooperC(am_id_t TYPE) {
  provides {
    interface Receive;
    interface Packet;
    interface AMPacket;
  }
}
implementation {
  components ActiveMessageC as Link;
  Receive = Link.Snoop[TYPE];
  Packet = Link;
  AMPacket = Link;
}
