/** A bounded queue: first in, first out. */
interface Queue<t> {
  command bool empty();
  command bool full();
  command uint8_t size();
  command uint8_t maxSize();
  command t head();
  command t dequeue();
  command error_t enqueue(t newVal);
  command t element(uint8_t idx);
}
