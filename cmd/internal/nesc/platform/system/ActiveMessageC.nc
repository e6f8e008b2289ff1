#include "message.h"

/** Active messages over the radio. */
configuration ActiveMessageC {
  provides {
    interface SplitControl;
    interface AMSend[am_id_t id];
    interface Receive[am_id_t id];
    interface Receive as Snoop[am_id_t id];
    interface Packet;
    interface AMPacket;
    interface PacketAcknowledgements;
  }
}
implementation {
  components HostP, new LinkP(HOST_RADIO) as Link;
  SplitControl = Link;
  AMSend = Link;
  Receive = Link.Receive;
  Snoop = Link.Snoop;
  Packet = Link;
  AMPacket = Link;
  PacketAcknowledgements = Link;
  Link.Started -> HostP.HostEvent[HOST_RADIO + LINK_STARTED];
  Link.Stopped -> HostP.HostEvent[HOST_RADIO + LINK_STOPPED];
  Link.Sent -> HostP.HostEvent[HOST_RADIO + LINK_SENT];
  Link.Received -> HostP.HostEvent[HOST_RADIO + LINK_RECEIVED];
}
