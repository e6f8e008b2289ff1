#include "printf.h"

module TourP {
  provides interface Init;
  uses {
    interface Boot;
    interface SplitControl as Radio;
    interface LocalTime<TMilli>;
    interface Random;
    interface ParameterInit<uint16_t> as SeedInit;
    interface Queue<uint16_t>;
    interface Pool<uint32_t>;
    interface Timer<TMilli> as Once;
    interface Timer<TMilli> as Often;
    interface AMSend[uint8_t n];
    interface PacketAcknowledgements as Acks;
    interface AMPacket;
    interface Receive;
    interface Receive as Snoop;
    interface Read<uint16_t>[uint8_t n];
  }
}
implementation {
  message_t messages[4];

  task void early() { if (TOS_NODE_ID == 0) puts("a task from init"); }

  /* It keeps the processor busy for ever, which must not stop the clock. */
  task void spin() { post spin(); }

  command error_t Init.init() { return post early(); }

  void containers() {
    uint32_t *a = call Pool.get(), *b = call Pool.get();
    printf("pool %d %d", a != b, call Pool.get() == NULL);
    call Pool.put(a);
    printf(" %d %d", call Pool.size(), call Pool.get() == a);
    call Queue.enqueue(1);
    call Queue.enqueue(2);
    printf(", queue %d %d", call Queue.enqueue(3), call Queue.dequeue());
    call Queue.enqueue(4);
    printf(" %d %d\n", call Queue.head(), call Queue.element(1));
  }

  event void Boot.booted() {
    char text[6];
    int i;
    call Radio.start();
    if (TOS_NODE_ID != 0) return;
    printf("%s|%5d|%-4u|%04x|%ld|%hhd|%llu|%c|%.2f|%.2s|%%\n", GREETING, -42, 7, 0xbe, -2147483647L - 1, 200, 1ULL << 40, 'z', -1.999, "abc");
    i = snprintf(text, sizeof text, "%d", 1234567);
    printf("%s of %d\n", text, i);
    containers();
    call SeedInit.init(0);
    for (i = 1; i < 10000; i++) call Random.rand32();
    printf("random %lu\n", call Random.rand32());
    printf("posted %d %d, off %d\n", post spin(), post spin(), call AMSend.send[0](1, &messages[0], 1));
    call Read.read[1]();
    call Read.read[0]();
    call Once.startOneShot(250);
    call Often.startPeriodic(100);
  }

  event void Read.readDone[uint8_t n](error_t result, uint16_t value) { printf("reader %d has %u\n", n, value); }
  event void Often.fired() { printf("often at %lu\n", call LocalTime.get()); }

  event void Once.fired() {
    printf("once at %lu, running %d\n", call Once.getNow(), call Once.isRunning());
    call Often.stop();
    call Acks.requestAck(&messages[0]);
    call AMSend.send[0](1, &messages[0], 1);
    call AMSend.send[1](9, &messages[1], 2);
    call AMSend.send[2](1, &messages[2], 3);
    printf("busy %d, long %d", call AMSend.send[0](1, &messages[0], 1), call AMSend.send[3](1, &messages[3], 29));
    printf(", cancel %d %d\n", call AMSend.cancel[0](&messages[0]), call AMSend.cancel[2](&messages[2]));
  }

  event void AMSend.sendDone[uint8_t n](message_t* msg, error_t error) {
    printf("sender %d: error %d, acked %d\n", n, error, call Acks.wasAcked(msg));
    if (n == 1) call AMSend.send[3](1, &messages[3], 4);
    if (n == 3) {
      call AMSend.send[2](1, &messages[2], 3);
      call Radio.stop();
    }
  }

  event void Radio.startDone(error_t error) {}
  event void Radio.stopDone(error_t error) { puts("stopped"); }

  event message_t* Receive.receive(message_t* msg, void* payload, uint8_t len) {
    printf("received %d from %d\n", len, call AMPacket.source(msg));
    return msg;
  }

  event message_t* Snoop.receive(message_t* msg, void* payload, uint8_t len) {
    printf("overheard %d for %d\n", len, call AMPacket.destination(msg));
    return msg;
  }

  default command error_t AMSend.send[uint8_t n](am_addr_t addr, message_t* msg, uint8_t len) { return FAIL; }
  default command error_t AMSend.cancel[uint8_t n](message_t* msg) { return FAIL; }
  default command error_t Read.read[uint8_t n]() { return FAIL; }
}
