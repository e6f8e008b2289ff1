/** Says that the mote has started. */
interface Boot {
  event void booted();
}
