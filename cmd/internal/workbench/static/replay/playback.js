// The state of a run at any time, from one window of its trace at a time.

/** @import {Point, TraceEvent, TraceWindow} from '../types.js' */

export const [TIME, KIND, NODE, PEER, MESSAGE, X, Y, DETAIL] = /** @type {const} */ ([0, 1, 2, 3, 4, 5, 6, 7]);

/**
 * @typedef {object} NodeState
 * @property {TraceEvent} [move] its latest
 * @property {string} [leds]
 * @property {number} [attached] to which node
 * @property {Map<string, string>} states
 */

/** How many events, in order of time, are no later than a time. @param {TraceEvent[]} events @param {number} time */
function countUpTo(events, time) {
  let [low, high] = [0, events.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    [low, high] = events[middle][TIME] <= time ? [middle + 1, high] : [low, middle];
  }
  return low;
}

export class Playback {
  /** In milliseconds. */
  time = 0;
  /** What the time will be once its window is here. */
  wanted = 0;
  /** @type {Map<number, NodeState>} */
  nodes = new Map();
  /** @type {TraceWindow} */
  #window = { from: 0, until: 0, last: false, before: [], events: [], after: [] };
  /** How many of the window's events have been applied. */
  #cursor = 0;
  /** @type {Map<TraceEvent, TraceEvent>} */
  #nextMove = new Map();
  /** @type {Promise<void> | null} */
  #loading = null;
  /** The time for which the window was fetched. */
  #asked = NaN;

  /** @param {(time: number) => Promise<TraceWindow>} fetchWindow */
  constructor(fetchWindow) {
    this.fetchWindow = fetchWindow;
  }

  /** Goes to a time, or to a later wish if there is one before the window arrives. @param {number} time */
  async seek(time) {
    this.wanted = time;
    while (!this.#holds(this.wanted)) {
      await this.#load(this.wanted);
    }
    this.#apply(this.wanted);
  }

  /**
   * Like seek, but for playing: it never waits for a window that is on its way, and asks early for the next.
   * When events come faster than windows can, some are skipped.
   * @param {number} time
   */
  async advance(time) {
    const { last, events } = this.#window;
    this.wanted = time;
    if (this.#holds(time)) {
      this.#apply(time);
    }
    if (!this.#loading && (!this.#holds(time) || !last && this.#cursor > events.length / 2)) {
      await this.#load(time);
    }
  }

  /** Goes to the next or the previous instant at which something happens. @param {1 | -1} direction */
  async step(direction) {
    const neighbour = () => {
      const { events } = this.#window;
      return direction > 0 ? events[this.#cursor] : events.findLast((event) => event[TIME] < this.time);
    };
    if (!neighbour()) {
      await this.#load(this.time);
    }
    await this.seek(neighbour()?.[TIME] ?? (direction > 0 ? this.time : this.#window.from));
  }

  /** The latest events, no older than an age. @param {number} age @param {number} most */
  recent(age, most) {
    const { events } = this.#window;
    return events.slice(Math.max(countUpTo(events, this.time - age), this.#cursor - most), this.#cursor);
  }

  /** Where a node is, if the trace has moved it. @param {NodeState} state @returns {Point | undefined} */
  position({ move }) {
    const next = move && this.#nextMove.get(move);
    if (!move || !next || next[TIME] <= move[TIME]) {
      return move && [move[X], move[Y]];
    }
    const share = Math.min(1, (this.time - move[TIME]) / (next[TIME] - move[TIME]));
    return [move[X] + share * (next[X] - move[X]), move[Y] + share * (next[Y] - move[Y])];
  }

  /** @param {number} time */
  #holds(time) {
    const { from, until, last } = this.#window;
    return time === this.#asked || time >= from && (last || time < until);
  }

  /** @param {number} time */
  #load(time) {
    this.#loading ??= this.fetchWindow(time).then((window) => {
      [this.#window, this.#asked] = [window, time];
      this.#linkMoves();
      this.#rewind();
      this.#apply(this.#holds(this.time) ? this.time : time);
    }).finally(() => {
      this.#loading = null;
    });
    return this.#loading;
  }

  #linkMoves() {
    const { before, events, after } = this.#window;
    /** @type {Map<number, TraceEvent>} */
    const latest = new Map();
    this.#nextMove.clear();
    for (const move of before.concat(events, after).filter((event) => event[KIND] === 'move')) {
      const previous = latest.get(move[NODE]);
      if (previous) {
        this.#nextMove.set(previous, move);
      }
      latest.set(move[NODE], move);
    }
  }

  #rewind() {
    this.nodes.clear();
    this.#cursor = 0;
    this.#window.before.forEach((event) => this.#note(event));
  }

  /** @param {number} time */
  #apply(time) {
    const { events } = this.#window;
    const end = countUpTo(events, time);
    if (end < this.#cursor) {
      this.#rewind();
    }
    while (this.#cursor < end) {
      this.#note(events[this.#cursor++]);
    }
    this.time = time;
  }

  /** @param {TraceEvent} event */
  #note(event) {
    const kind = event[KIND];
    if (kind !== 'move' && kind !== 'leds' && kind !== 'handover' && kind !== 'state') {
      return;
    }
    /** @type {NodeState} */
    const state = this.nodes.get(event[NODE]) ?? { states: new Map() };
    this.nodes.set(event[NODE], state);
    if (kind === 'move') {
      state.move = event;
    } else if (kind === 'leds') {
      state.leds = event[DETAIL];
    } else if (kind === 'handover') {
      state.attached = event[PEER];
    } else {
      const [name, ...value] = event[DETAIL].split('=');
      state.states.set(name, value.join('='));
    }
  }
}
