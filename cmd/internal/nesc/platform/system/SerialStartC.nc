/** Starts the serial port when the mote boots. */
configuration SerialStartC {}
implementation {
  components MainC, SerialActiveMessageC, SerialStartP;
  SerialStartP.Boot -> MainC;
  SerialStartP.Port -> SerialActiveMessageC;
}
