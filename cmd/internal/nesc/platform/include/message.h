/* The buffer for one message. */
#ifndef AIRSWEEP_MESSAGE_H
#define AIRSWEEP_MESSAGE_H

#include "Serial.h"

#ifndef TOSH_DATA_LENGTH
#define TOSH_DATA_LENGTH 28
#endif
#if TOSH_DATA_LENGTH > 114
#error "TOSH_DATA_LENGTH is over the limit of 114 bytes, which fill an 802.15.4 frame"
#endif

#define TOS_BCAST_ADDR 0xffff

typedef serial_header_t message_header_t;

typedef nx_struct message_metadata {
  nx_bool wantAck;
  nx_bool acked;
} message_metadata_t;

typedef nx_struct message_t {
  message_header_t header;
  nx_uint8_t data[TOSH_DATA_LENGTH];
  nx_uint8_t metadata[sizeof(message_metadata_t)];
} message_t;

#endif
