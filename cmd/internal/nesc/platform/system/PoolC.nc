/** A pool of CAPACITY items. It takes back any buffer, since receivers swap theirs. */
generic module PoolC(typedef item_t, uint8_t CAPACITY) {
  provides interface Pool<item_t>;
}
implementation {
  item_t items[CAPACITY];
  item_t* returned[CAPACITY];
  uint8_t issued, spares; /* how many of items were ever lent, and how many of returned are filled */

  command uint8_t Pool.size() { return CAPACITY - issued + spares; }
  command uint8_t Pool.maxSize() { return CAPACITY; }
  command bool Pool.empty() { return call Pool.size() == 0; }

  command item_t* Pool.get() {
    if (spares > 0) return returned[--spares];
    return issued < CAPACITY ? &items[issued++] : NULL;
  }

  command error_t Pool.put(item_t* item) {
    if (spares == issued) return FAIL;
    returned[spares++] = item;
    return SUCCESS;
  }
}
