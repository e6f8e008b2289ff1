/** The queue that every AMSenderC shares. */
configuration SendQueueC {
  provides interface AMSend[uint8_t client];
}
implementation {
  components ActiveMessageC, new SendQueueP(uniqueCount("SendQueueC.AMSend")) as Queue;
  AMSend = Queue;
  Queue.Link -> ActiveMessageC;
}
