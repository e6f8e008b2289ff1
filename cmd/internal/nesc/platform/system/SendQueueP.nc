#include "message.h"

/** Shares a link among senders. Each may have one message waiting, and they take turns. */
generic module SendQueueP(uint8_t CLIENTS) {
  provides interface AMSend as Client[uint8_t client];
  uses interface AMSend as Link[am_id_t id];
}
implementation {
  message_t* waiting[CLIENTS];
  bool cancelled[CLIENTS];
  uint8_t turn;
  bool sending;

  error_t offer(uint8_t client) {
    message_t* msg = waiting[client];
    error_t error = call Link.send[msg->header.type](msg->header.dest, msg, msg->header.length);
    if (error == SUCCESS) {
      turn = client;
      sending = TRUE;
    }
    return error;
  }

  void finish(uint8_t client, error_t error) {
    message_t* msg = waiting[client];
    waiting[client] = NULL;
    cancelled[client] = FALSE;
    signal Client.sendDone[client](msg, error);
  }

  task void serve() {
    int i, last = turn;
    for (i = 1; i <= CLIENTS; i++) {
      uint8_t client = (last + i) % CLIENTS;
      error_t error = cancelled[client] ? ECANCEL : waiting[client] && !sending ? offer(client) : SUCCESS;
      if (error != SUCCESS && error != EBUSY) finish(client, error);
    }
  }

  bool othersWait(uint8_t client) {
    int i;
    for (i = 0; i < CLIENTS; i++)
      if (i != client && waiting[i]) return TRUE;
    return FALSE;
  }

  command error_t Client.send[uint8_t client](am_addr_t addr, message_t* msg, uint8_t len) {
    error_t error;
    if (waiting[client]) return EBUSY;
    if (len > TOSH_DATA_LENGTH) return ESIZE;
    msg->header.dest = addr;
    msg->header.length = len;
    waiting[client] = msg;
    error = othersWait(client) ? SUCCESS : offer(client);
    if (error == SUCCESS || error == EBUSY) return SUCCESS; /* a direct user of the link may have it for now */
    waiting[client] = NULL;
    return error;
  }

  command error_t Client.cancel[uint8_t client](message_t* msg) {
    if (!msg || waiting[client] != msg || (sending && turn == client)) return FAIL;
    cancelled[client] = TRUE;
    post serve();
    return SUCCESS;
  }

  event void Link.sendDone[am_id_t id](message_t* msg, error_t error) {
    bool ours = sending && waiting[turn] == msg;
    if (!ours || othersWait(turn)) post serve();
    if (ours) {
      sending = FALSE;
      finish(turn, error);
    }
  }

  command uint8_t Client.maxPayloadLength[uint8_t client]() { return TOSH_DATA_LENGTH; }
  command void* Client.getPayload[uint8_t client](message_t* msg, uint8_t len) { return call Link.getPayload[0](msg, len); }

  default event void Client.sendDone[uint8_t client](message_t* msg, error_t error) {}
}
