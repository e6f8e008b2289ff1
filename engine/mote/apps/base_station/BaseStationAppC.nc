#include "Leds.h"

/** Passes all that the radio hears to the serial port, and all from the serial port to the radio. */
configuration BaseStationAppC {}
implementation {
  components ActiveMessageC as Radio, SerialActiveMessageC as Serial;
  components new BridgeC("to_serial", LEDS_LED1) as Up, new BridgeC("to_radio", LEDS_LED0) as Down;

  Up.Receive -> Radio.Receive;
  Up.Receive -> Radio.Snoop;
  Up.Control -> Serial;
  Up.AMSend -> Serial;
  Up.AMPacket -> Serial;
  Up.Packet -> Serial;

  Down.Receive -> Serial;
  Down.Control -> Radio;
  Down.AMSend -> Radio;
  Down.AMPacket -> Radio;
  Down.Packet -> Radio;
}
