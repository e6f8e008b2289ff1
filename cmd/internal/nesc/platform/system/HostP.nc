/** The module's one entry, which passes each event from the simulator to its driver. */
module HostP {
  provides interface Boot;
  provides interface HostEvent[uint8_t kind];
  uses interface Init as SoftwareInit;
}
implementation {
  /* A task, so that those posted during SoftwareInit come first. */
  task void announce() { signal Boot.booted(); }

  void mote_run(uint32_t kind, uint32_t argument, uint32_t ticks) @C() @spontaneous() {
    atomic mote_ticks = ticks;
    if (kind == HOST_BOOT) {
      TOS_NODE_ID = argument;
      call SoftwareInit.init();
      post announce();
    } else {
      signal HostEvent.happened[kind](argument);
    }
  }

  default command error_t SoftwareInit.init() { return SUCCESS; }
  default event void Boot.booted() {}
  default event void HostEvent.happened[uint8_t kind](uint32_t argument) {}
}
