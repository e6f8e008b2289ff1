/** A queue in a ring of CAPACITY items. */
generic module QueueC(typedef item_t, uint8_t CAPACITY) {
  provides interface Queue<item_t>;
}
implementation {
  item_t ring[CAPACITY];
  uint8_t first, length;

  command bool Queue.empty() { return length == 0; }
  command bool Queue.full() { return length == CAPACITY; }
  command uint8_t Queue.size() { return length; }
  command uint8_t Queue.maxSize() { return CAPACITY; }
  command item_t Queue.head() { return ring[first]; }
  command item_t Queue.element(uint8_t idx) { return ring[(first + idx) % CAPACITY]; }

  command error_t Queue.enqueue(item_t item) {
    if (length == CAPACITY) return FAIL;
    ring[(first + length++) % CAPACITY] = item;
    return SUCCESS;
  }

  command item_t Queue.dequeue() {
    uint8_t was = first;
    if (length > 0) {
      first = (first + 1) % CAPACITY;
      length--;
    }
    return ring[was];
  }
}
