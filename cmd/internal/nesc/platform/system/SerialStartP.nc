/** The code of SerialStartC. */
module SerialStartP {
  uses interface Boot;
  uses interface SplitControl as Port;
}
implementation {
  event void Boot.booted() { call Port.start(); }
  event void Port.startDone(error_t error) {}
  event void Port.stopDone(error_t error) {}
}
