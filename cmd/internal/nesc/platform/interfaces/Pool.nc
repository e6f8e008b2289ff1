/** A fixed stock of items to borrow. Its size is the number that are free. */
interface Pool<t> {
  command bool empty();
  command uint8_t size();
  command uint8_t maxSize();
  command error_t put(t* newVal);
  command t* get();
}
