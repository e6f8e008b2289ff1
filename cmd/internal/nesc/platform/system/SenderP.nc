#include "message.h"

/** Gives one sender's messages their type, on the way to the queue. */
generic module SenderP(am_id_t TYPE) {
  provides interface AMSend;
  uses interface AMSend as Queue;
}
implementation {
  command error_t AMSend.send(am_addr_t addr, message_t* msg, uint8_t len) {
    msg->header.type = TYPE;
    return call Queue.send(addr, msg, len);
  }
  command error_t AMSend.cancel(message_t* msg) { return call Queue.cancel(msg); }
  command uint8_t AMSend.maxPayloadLength() { return call Queue.maxPayloadLength(); }
  command void* AMSend.getPayload(message_t* msg, uint8_t len) { return call Queue.getPayload(msg, len); }
  event void Queue.sendDone(message_t* msg, error_t error) { signal AMSend.sendDone(msg, error); }

  default event void AMSend.sendDone(message_t* msg, error_t error) {}
}
