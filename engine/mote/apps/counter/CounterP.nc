module CounterP {
  uses interface Boot;
  uses interface Leds;
  uses interface SplitControl as Radio;
  uses interface AMSend;
  uses interface Receive;
  uses interface Timer<TMilli> as Tick;
}
implementation {
  enum { QUARTER_SECOND = 256 };

  typedef nx_struct { nx_uint16_t count; } count_msg_t;

  message_t outgoing;
  uint16_t count;
  bool sending;

  event void Boot.booted() { call Radio.start(); }
  event void Radio.startDone(error_t error) { call Tick.startPeriodic(QUARTER_SECOND); }
  event void Radio.stopDone(error_t error) {}

  event void Tick.fired() {
    count_msg_t* body = call AMSend.getPayload(&outgoing, sizeof(count_msg_t));
    count++;
    if (sending) return;
    body->count = count;
    sending = call AMSend.send(AM_BROADCAST_ADDR, &outgoing, sizeof(count_msg_t)) == SUCCESS;
  }

  event void AMSend.sendDone(message_t* msg, error_t error) { sending = FALSE; }

  event message_t* Receive.receive(message_t* msg, void* payload, uint8_t len) {
    if (len == sizeof(count_msg_t)) call Leds.set(((count_msg_t*)payload)->count);
    return msg;
  }
}
