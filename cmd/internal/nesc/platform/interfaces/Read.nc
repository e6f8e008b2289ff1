/** Takes one sample. */
interface Read<val_t> {
  command error_t read();
  event void readDone(error_t result, val_t val);
}
