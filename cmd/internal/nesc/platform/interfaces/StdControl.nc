/** Switches a service that starts and stops at once. */
interface StdControl {
  command error_t start();
  command error_t stop();
}
