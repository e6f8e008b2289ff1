#include "Leds.h"

/** The mote's three lights. */
module LedsC {
  provides interface Leds;
}
implementation {
  norace uint8_t lit;

  async command uint8_t Leds.get() { return lit; }

  async command void Leds.set(uint8_t val) {
    lit = val & (LEDS_LED0 | LEDS_LED1 | LEDS_LED2);
    mote_leds(lit);
  }

  async command void Leds.led0On() { call Leds.set(lit | LEDS_LED0); }
  async command void Leds.led0Off() { call Leds.set(lit & ~LEDS_LED0); }
  async command void Leds.led0Toggle() { call Leds.set(lit ^ LEDS_LED0); }
  async command void Leds.led1On() { call Leds.set(lit | LEDS_LED1); }
  async command void Leds.led1Off() { call Leds.set(lit & ~LEDS_LED1); }
  async command void Leds.led1Toggle() { call Leds.set(lit ^ LEDS_LED1); }
  async command void Leds.led2On() { call Leds.set(lit | LEDS_LED2); }
  async command void Leds.led2Off() { call Leds.set(lit & ~LEDS_LED2); }
  async command void Leds.led2Toggle() { call Leds.set(lit ^ LEDS_LED2); }
}
