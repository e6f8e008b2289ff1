/** Sets a component up, before the mote boots. */
interface Init {
  command error_t init();
}
