/** Asks that a message be acknowledged, and says whether it was. */
#include "message.h"
interface PacketAcknowledgements {
  async command error_t requestAck(message_t* msg);
  async command error_t noAck(message_t* msg);
  async command bool wasAcked(message_t* msg);
}
