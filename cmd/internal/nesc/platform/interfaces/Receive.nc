/** Hands over a message. The handler returns the buffer for the next one. */
#include "message.h"
interface Receive {
  event message_t* receive(message_t* msg, void* payload, uint8_t len);
}
