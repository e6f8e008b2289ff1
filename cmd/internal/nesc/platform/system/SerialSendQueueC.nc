/** The queue that every SerialAMSenderC shares. */
configuration SerialSendQueueC {
  provides interface AMSend[uint8_t client];
}
implementation {
  components SerialActiveMessageC, new SendQueueP(uniqueCount("SerialSendQueueC.AMSend")) as Queue;
  AMSend = Queue;
  Queue.Link -> SerialActiveMessageC;
}
