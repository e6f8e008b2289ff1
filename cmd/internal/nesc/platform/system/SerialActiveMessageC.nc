#include "message.h"

/** Active messages over the serial port. */
configuration SerialActiveMessageC {
  provides {
    interface SplitControl;
    interface AMSend[am_id_t id];
    interface Receive[am_id_t id];
    interface Packet;
    interface AMPacket;
    interface PacketAcknowledgements;
  }
}
implementation {
  components HostP, new LinkP(HOST_SERIAL) as Link;
  SplitControl = Link;
  AMSend = Link;
  Receive = Link.Receive;
  Packet = Link;
  AMPacket = Link;
  PacketAcknowledgements = Link;
  Link.Started -> HostP.HostEvent[HOST_SERIAL + LINK_STARTED];
  Link.Stopped -> HostP.HostEvent[HOST_SERIAL + LINK_STOPPED];
  Link.Sent -> HostP.HostEvent[HOST_SERIAL + LINK_SENT];
  Link.Received -> HostP.HostEvent[HOST_SERIAL + LINK_RECEIVED];
}
