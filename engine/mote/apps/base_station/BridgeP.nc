generic module BridgeP(char COUNTER[], uint8_t LED) {
  uses interface Boot;
  uses interface Leds;
  uses interface Report;
  uses interface Pool<message_t>;
  uses interface Queue<message_t*>;
  uses interface Receive[am_id_t id];
  uses interface SplitControl as Control;
  uses interface AMSend[am_id_t id];
  uses interface AMPacket;
  uses interface Packet;
}
implementation {
  void toggle(uint8_t led) { call Leds.set(call Leds.get() ^ led); }

  void discard() {
    call Report.add("dropped", 1);
    toggle(LEDS_LED2);
  }

  /* The head of the queue is the message that is being sent. */
  void forward() {
    while (!call Queue.empty()) {
      message_t* msg = call Queue.head();
      am_addr_t to = call AMPacket.destination(msg);
      if (call AMSend.send[call AMPacket.type(msg)](to, msg, call Packet.payloadLength(msg)) == SUCCESS) return;
      call Pool.put(call Queue.dequeue());
      discard();
    }
  }

  event void Boot.booted() {
    call Report.add(COUNTER, 0);
    call Report.add("dropped", 0);
    call Control.start();
  }

  event void Control.startDone(error_t error) {}
  event void Control.stopDone(error_t error) {}

  event message_t* Receive.receive[am_id_t id](message_t* msg, void* payload, uint8_t len) {
    message_t* spare = call Pool.get();
    if (!spare) {
      discard();
      return msg;
    }
    call Queue.enqueue(msg);
    if (call Queue.size() == 1) forward();
    return spare;
  }

  event void AMSend.sendDone[am_id_t id](message_t* msg, error_t error) {
    if (error == SUCCESS) {
      call Report.add(COUNTER, 1);
      toggle(LED);
    } else {
      discard();
    }
    call Pool.put(call Queue.dequeue());
    forward();
  }
}
