#include "printf.h"

module SenseP {
  uses interface Boot;
  uses interface Leds;
  uses interface Report;
  uses interface SplitControl as Radio;
  uses interface AMSend;
  uses interface PacketAcknowledgements as Acks;
  uses interface Read<uint16_t>;
  uses interface Timer<TMilli> as Tick;
}
implementation {
  enum { SECOND = 1024, COLLECTOR = 0, TRIES = 3 };

  typedef nx_struct {
    nx_uint16_t number;
    nx_uint16_t value;
  } reading_msg_t;

  message_t outgoing;
  uint16_t number;
  uint8_t triesLeft; /* 0 while no reading is on its way */

  void attempt() {
    call Acks.requestAck(&outgoing);
    if (call AMSend.send(COLLECTOR, &outgoing, sizeof(reading_msg_t)) != SUCCESS) triesLeft = 0;
  }

  event void Boot.booted() {
    call Report.add("readings", 0);
    call Report.add("acknowledged", 0);
    call Radio.start();
  }

  event void Radio.startDone(error_t error) {
    if (TOS_NODE_ID != COLLECTOR) call Tick.startPeriodic(SECOND);
  }

  event void Radio.stopDone(error_t error) {}
  event void Tick.fired() { call Read.read(); }

  event void Read.readDone(error_t result, uint16_t value) {
    reading_msg_t* body = call AMSend.getPayload(&outgoing, sizeof(reading_msg_t));
    call Report.add("readings", 1);
    printf("reading %u is %u\n", ++number, value);
    if (triesLeft) return;
    body->number = number;
    body->value = value;
    triesLeft = TRIES;
    attempt();
  }

  event void AMSend.sendDone(message_t* msg, error_t error) {
    if (call Acks.wasAcked(msg)) {
      triesLeft = 0;
      call Report.add("acknowledged", 1);
      call Leds.led1Toggle();
    } else if (--triesLeft) {
      attempt();
    } else {
      call Leds.led0Toggle();
    }
  }
}
