/** Starts the application. */
configuration MainC {
  provides interface Boot;
  uses interface Init as SoftwareInit;
}
implementation {
  components HostP, TinySchedulerC;
  Boot = HostP;
  SoftwareInit = HostP;
  TinySchedulerC.Run -> HostP.HostEvent[HOST_TASK];
}
