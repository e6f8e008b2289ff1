/** Park and Miller's generator, as in TinyOS. Its first state comes from the run's seed and the mote's id. */
module RandomC {
  provides interface Init;
  provides interface ParameterInit<uint16_t> as SeedInit;
  provides interface Random;
}
implementation {
  enum { MODULUS = 0x7fffffff, MULTIPLIER = 16807 };

  norace uint32_t state; /* 0 until it is seeded */

  command error_t Init.init() {
    state = 0;
    return SUCCESS;
  }

  command error_t SeedInit.init(uint16_t seed) {
    state = (uint32_t)seed + 1;
    return SUCCESS;
  }

  async command uint32_t Random.rand32() {
    if (!state) state = mote_seed() % (MODULUS - 1) + 1;
    state = (uint64_t)state * MULTIPLIER % MODULUS;
    return state;
  }

  async command uint16_t Random.rand16() { return call Random.rand32(); }
}
