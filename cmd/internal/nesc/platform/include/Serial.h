/* The header that TinyOS puts on the serial line. The simulated radio has the same one. */
#ifndef AIRSWEEP_SERIAL_H
#define AIRSWEEP_SERIAL_H

#include "AM.h"

typedef nx_struct serial_header {
  nx_am_addr_t dest;
  nx_am_addr_t src;
  nx_uint8_t length;
  nx_am_group_t group;
  nx_am_id_t type;
} serial_header_t;

#endif
