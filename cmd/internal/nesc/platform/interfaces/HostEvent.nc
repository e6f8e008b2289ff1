/** Not in TinyOS: one kind of event from the simulated hardware. */
interface HostEvent {
  event void happened(uint32_t argument);
}
