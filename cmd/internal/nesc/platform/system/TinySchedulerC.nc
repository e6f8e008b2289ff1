/** Lets each task wait at most once. The queue itself belongs to the simulated processor. */
module TinySchedulerC {
  provides interface TaskBasic[uint8_t id];
  uses interface HostEvent as Run;
}
implementation {
  bool waiting[uniqueCount("TinySchedulerC.TaskBasic")];

  async command error_t TaskBasic.postTask[uint8_t id]() {
    atomic {
      if (waiting[id]) return FAIL;
      waiting[id] = TRUE;
    }
    mote_post(id);
    return SUCCESS;
  }

  event void Run.happened(uint32_t id) {
    atomic waiting[id] = FALSE;
    signal TaskBasic.runTask[id]();
  }

  default event void TaskBasic.runTask[uint8_t id]() {}
}
