/** What nesC turns each task into. */
interface TaskBasic {
  async command error_t postTask();
  event void runTask();
}
