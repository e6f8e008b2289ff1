/* The types and addresses of active messages. */
#ifndef AIRSWEEP_AM_H
#define AIRSWEEP_AM_H

typedef uint8_t am_id_t;
typedef uint8_t am_group_t;
typedef uint16_t am_addr_t;
typedef nx_uint8_t nx_am_id_t;
typedef nx_uint8_t nx_am_group_t;
typedef nx_uint16_t nx_am_addr_t;

#ifndef DEFINED_TOS_AM_GROUP
#define DEFINED_TOS_AM_GROUP 0x22
#endif

enum { AM_BROADCAST_ADDR = 0xffff, TOS_AM_GROUP = DEFINED_TOS_AM_GROUP };

#endif
