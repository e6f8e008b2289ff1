#include "message.h"

/** Active messages over the radio or the serial port: LINK is HOST_RADIO or HOST_SERIAL. */
generic module LinkP(uint8_t LINK) {
  provides {
    interface SplitControl;
    interface AMSend[am_id_t id];
    interface Receive[am_id_t id];
    interface Receive as Snoop[am_id_t id];
    interface Packet;
    interface AMPacket;
    interface PacketAcknowledgements as Acks;
  }
  uses {
    interface HostEvent as Started;
    interface HostEvent as Stopped;
    interface HostEvent as Sent;
    interface HostEvent as Received;
  }
}
implementation {
  enum { LINK_OFF, LINK_STARTING, LINK_ON, LINK_STOPPING };

  uint8_t state;
  message_t* sending;
  message_t first;
  message_t* spare = &first;

  message_metadata_t* metadata(message_t* msg) { return (message_metadata_t*)msg->metadata; }

  error_t turn(uint8_t from, uint8_t through, uint8_t to) {
    if (state == to) return EALREADY;
    if (state == through) return SUCCESS;
    if (state != from) return EBUSY;
    state = through;
    mote_power(LINK, to == LINK_ON);
    return SUCCESS;
  }

  command error_t SplitControl.start() { return turn(LINK_OFF, LINK_STARTING, LINK_ON); }
  command error_t SplitControl.stop() { return turn(LINK_ON, LINK_STOPPING, LINK_OFF); }

  event void Started.happened(uint32_t unused) {
    state = LINK_ON;
    signal SplitControl.startDone(SUCCESS);
  }

  event void Stopped.happened(uint32_t unused) {
    state = LINK_OFF;
    signal SplitControl.stopDone(SUCCESS);
  }

  command error_t AMSend.send[am_id_t id](am_addr_t addr, message_t* msg, uint8_t len) {
    if (len > TOSH_DATA_LENGTH) return ESIZE;
    if (state != LINK_ON) return EOFF;
    if (sending) return EBUSY;
    msg->header.dest = addr;
    msg->header.length = len;
    msg->header.type = id;
    if (LINK == HOST_RADIO) { /* on the serial line a base station keeps the radio's sender and group */
      msg->header.src = TOS_NODE_ID;
      msg->header.group = TOS_AM_GROUP;
    }
    sending = msg;
    mote_send(LINK, msg, sizeof(message_header_t) + len, metadata(msg)->wantAck);
    return SUCCESS;
  }

  event void Sent.happened(uint32_t outcome) {
    message_t* msg = sending;
    sending = NULL;
    metadata(msg)->acked = outcome == SENT_ACKED;
    signal AMSend.sendDone[msg->header.type](msg, outcome == SENT_OFF ? EOFF : SUCCESS);
  }

  event void Received.happened(uint32_t unused) {
    message_t* msg = spare;
    if (state != LINK_ON || !mote_take(msg, sizeof(message_header_t) + TOSH_DATA_LENGTH)) return;
    if (LINK == HOST_RADIO && msg->header.group != TOS_AM_GROUP) return;
    memset(msg->metadata, 0, sizeof msg->metadata);
    if (LINK == HOST_SERIAL || call AMPacket.isForMe(msg))
      spare = signal Receive.receive[msg->header.type](msg, msg->data, msg->header.length);
    else
      spare = signal Snoop.receive[msg->header.type](msg, msg->data, msg->header.length);
  }

  command error_t AMSend.cancel[am_id_t id](message_t* msg) { return FAIL; }
  command uint8_t AMSend.maxPayloadLength[am_id_t id]() { return TOSH_DATA_LENGTH; }
  command void* AMSend.getPayload[am_id_t id](message_t* msg, uint8_t len) { return call Packet.getPayload(msg, len); }

  command void Packet.clear(message_t* msg) {
    memset(&msg->header, 0, sizeof msg->header);
    memset(msg->metadata, 0, sizeof msg->metadata);
  }
  command uint8_t Packet.payloadLength(message_t* msg) { return msg->header.length; }
  command void Packet.setPayloadLength(message_t* msg, uint8_t len) { msg->header.length = len; }
  command uint8_t Packet.maxPayloadLength() { return TOSH_DATA_LENGTH; }
  command void* Packet.getPayload(message_t* msg, uint8_t len) { return len <= TOSH_DATA_LENGTH ? msg->data : NULL; }

  command am_addr_t AMPacket.address() { return TOS_NODE_ID; }
  command am_group_t AMPacket.localGroup() { return TOS_AM_GROUP; }
  command bool AMPacket.isForMe(message_t* msg) {
    return msg->header.dest == TOS_NODE_ID || msg->header.dest == AM_BROADCAST_ADDR;
  }
  command am_addr_t AMPacket.destination(message_t* msg) { return msg->header.dest; }
  command void AMPacket.setDestination(message_t* msg, am_addr_t addr) { msg->header.dest = addr; }
  command am_addr_t AMPacket.source(message_t* msg) { return msg->header.src; }
  command void AMPacket.setSource(message_t* msg, am_addr_t addr) { msg->header.src = addr; }
  command am_id_t AMPacket.type(message_t* msg) { return msg->header.type; }
  command void AMPacket.setType(message_t* msg, am_id_t t) { msg->header.type = t; }
  command am_group_t AMPacket.group(message_t* msg) { return msg->header.group; }
  command void AMPacket.setGroup(message_t* msg, am_group_t grp) { msg->header.group = grp; }

  async command error_t Acks.requestAck(message_t* msg) {
    if (LINK == HOST_SERIAL) return FAIL;
    metadata(msg)->wantAck = TRUE;
    return SUCCESS;
  }
  async command error_t Acks.noAck(message_t* msg) {
    metadata(msg)->wantAck = FALSE;
    return SUCCESS;
  }
  async command bool Acks.wasAcked(message_t* msg) { return metadata(msg)->acked; }

  default event void SplitControl.startDone(error_t error) {}
  default event void SplitControl.stopDone(error_t error) {}
  default event void AMSend.sendDone[am_id_t id](message_t* msg, error_t error) {}
  default event message_t* Receive.receive[am_id_t id](message_t* msg, void* payload, uint8_t len) { return msg; }
  default event message_t* Snoop.receive[am_id_t id](message_t* msg, void* payload, uint8_t len) { return msg; }
}
