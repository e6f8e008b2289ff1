/** The header of an active message. */
#include "message.h"
interface AMPacket {
  command am_addr_t address();
  command am_group_t localGroup();
  command bool isForMe(message_t* amsg);
  command am_addr_t destination(message_t* amsg);
  command void setDestination(message_t* amsg, am_addr_t addr);
  command am_addr_t source(message_t* amsg);
  command void setSource(message_t* amsg, am_addr_t addr);
  command am_id_t type(message_t* amsg);
  command void setType(message_t* amsg, am_id_t t);
  command am_group_t group(message_t* amsg);
  command void setGroup(message_t* amsg, am_group_t grp);
}
