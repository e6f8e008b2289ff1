/* All that a module can ask of the simulator. engine/mote/internal/program is the other side. */
#ifndef AIRSWEEP_HOST_H
#define AIRSWEEP_HOST_H

#include <stdint.h>

/* The events for which the simulator calls mote_run. */
enum {
  HOST_BOOT,    /* the argument is the mote's id */
  HOST_TASK,    /* the task's number */
  HOST_ALARM,
  HOST_SAMPLED, /* the reading */
  HOST_RADIO,   /* plus one of LINK_* */
  HOST_SERIAL = HOST_RADIO + 4
};
enum { LINK_STARTED, LINK_STOPPED, LINK_SENT, LINK_RECEIVED };

/* The argument of LINK_SENT. */
enum { SENT_PLAIN, SENT_ACKED, SENT_OFF };

/* nesC drops attributes that it does not know, so the linker makes these imports of the module "env". */
void mote_post(uint32_t number);
void mote_alarm(uint32_t ticks);
void mote_leds(uint32_t lit);
void mote_sample(void);
void mote_power(uint32_t link, uint32_t on);
void mote_send(uint32_t link, const void* packet, uint32_t size, uint32_t wantAck);
uint32_t mote_take(void* packet, uint32_t room);
uint32_t mote_seed(void);
void mote_print(const char* text, uint32_t size);
void mote_count(const char* name, uint32_t size, int32_t amount);

#endif
