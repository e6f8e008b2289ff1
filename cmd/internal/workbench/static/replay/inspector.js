// The replay's side panel: the messages, one message's journey, or one node's state.

import { get } from '../api.js';
import { h, update } from '../dom.js';
import { capital, count, deviceName, length, seconds, words } from '../format.js';
import { iconButton } from '../icons.js';
import { DETAIL, KIND, MESSAGE, NODE, PEER, TIME } from './playback.js';
import { speedFor } from './transport.js';

/** @import {Query} from '../api.js' */
/** @import {Child} from '../dom.js' */
/** @import {Device, Fate, Journey, NodeHistory, TraceEvent} from '../types.js' */
/** @import {Scene} from '../map/scene.js' */
/** @import {Transport} from './transport.js' */

/** Milliseconds between two looks at a node while time runs. */
const REST = 300;
const MOST_ROWS = 300;
/** The most messages that the server lists at a time. */
const LISTED = 200;

export class Inspector {
  element = h('aside.panel', { 'aria-label': 'Details' });
  /** @type {Device | undefined} */
  device;
  /** @type {(Journey & {message: number}) | undefined} */
  journey;
  /** @type {'All messages' | 'Lost' | 'Handovers'} */
  #list = 'All messages';
  /** @type {Fate[]} */
  #fates = [];
  /** @type {NodeHistory} */
  #history = { counts: {}, recent: [] };
  #timer = 0;

  /** @param {Query} run @param {Scene} scene @param {Transport} transport @param {AbortSignal} leaving */
  constructor(run, scene, transport, leaving) {
    this.run = run;
    this.scene = scene;
    this.transport = transport;
    this.leaving = leaving;
    /** To return to, after a message has been watched slowly. */
    this.usualSpeed = transport.speed;
  }

  /** Lists the messages made from a time on. @param {number} time */
  async list(time) {
    this.#fates = await get('replay/messages', { ...this.run, time, lost: Number(this.#list === 'Lost') }, this.leaving);
    this.#render();
    this.element.querySelector('#messages')?.scrollTo(0, 0);
  }

  /** @param {Device} [device] */
  async select(device) {
    this.device = device;
    this.transport.onTime();
    await this.#look();
  }

  /** Looks at the selected node again soon. */
  timeChanged() {
    if (this.device && !this.#timer) {
      this.#timer = setTimeout(() => {
        this.#timer = 0;
        return this.#look();
      }, REST);
    }
  }

  async #look() {
    if (this.device) {
      const query = { ...this.run, node: this.device.node, time: this.transport.playback.time };
      this.#history = await get('replay/node', query, this.leaving);
    }
    this.#render();
  }

  /** @param {number} message */
  async #follow(message) {
    /** @type {Journey} */
    const journey = await get('replay/message', { ...this.run, message }, this.leaving);
    this.usualSpeed = this.journey ? this.usualSpeed : this.transport.speed;
    [this.journey, this.device] = [{ ...journey, message }, undefined];
    this.#render();
    await this.#stopAt(lastMove(journey.events));
  }

  /** @param {number} time */
  #stopAt(time) {
    this.transport.pause();
    return this.transport.seek(time);
  }

  #render() {
    update(this.element, this.device ? this.#node(this.device) : this.journey ? this.#message(this.journey) : this.#lists());
  }

  /** @param {number} node */
  #name(node) {
    const device = this.scene.byNode.get(node);
    return device ? deviceName(device) : node < 0 ? 'nothing' : `node ${node}`;
  }

  #lists() {
    const { handovers } = this.transport.overview;
    const lists = /** @type {const} */ (['All messages', 'Lost', 'Handovers']).filter((list) => list !== 'Handovers' || handovers.length > 0);
    const rows = this.#list === 'Handovers'
      ? handovers.map((event) => line(event[TIME], `${this.#name(event[NODE])} → ${this.#name(event[PEER])}`, '', () => this.#stopAt(event[TIME])))
      : this.#fates.map((fate) => line(fate.time, `#${fate.message} from ${this.#name(fate.source)}`, verdict(fate), () => this.#follow(fate.message)));
    return [
      h('div.tabs', {}, lists.map((list) => h('button', {
        'data-tab': list, 'aria-pressed': String(list === this.#list),
        onclick: () => {
          this.#list = list;
          return this.list(0);
        },
      }, list)),
      h('span.spacer'),
      h('button', { hidden: this.#list === 'Handovers', title: 'List those made after the time shown', onclick: () => this.list(this.transport.playback.time) }, 'From now')),
      h('div.scroll', { id: 'messages' },
        h('p.muted', {}, rows.length > 0 ? 'Choose one to follow it, or a node on the map to see its state.' : 'There are none. Click a node on the map to see its state.'), rows,
        this.#list !== 'Handovers' && rows.length === LISTED && h('button', { onclick: () => this.list(this.#fates[LISTED - 1].time) }, 'Later ones')),
    ];
  }

  /** @param {Journey & {message: number}} journey */
  #message({ message, events, total }) {
    const start = events[0]?.[TIME] ?? 0;
    const ends = events.filter((event) => event[KIND] === 'deliver' || event[KIND] === 'lost');
    const watch = async () => {
      await this.#stopAt(start);
      this.transport.setSpeed(speedFor(lastMove(events) - start, 3));
      await this.transport.toggle();
    };
    const close = () => {
      this.journey = undefined;
      this.transport.setSpeed(this.usualSpeed);
      return this.select();
    };
    return [
      heading(`Message #${message}`, close),
      h('div.scroll', { id: 'journey' },
        ends.slice(0, 5).map((event) => (event[KIND] === 'lost'
          ? h('p.verdict.bad', {}, `Never reached ${this.#name(event[NODE])}: ${words(event[DETAIL]) || 'no cause was given'}`)
          : h('p.verdict.good', {}, `Reached ${this.#name(event[NODE])} after ${(event[TIME] - start).toFixed(1)} ms`))),
        h('div.heading', {}, h('h3', {}, count(total, 'event')), h('button', { id: 'watch', onclick: watch }, 'Watch it travel')),
        events.slice(0, MOST_ROWS).map((event) =>
          line(event[TIME], `${this.#name(event[NODE])}: ${this.#tell(event)}`, '', () => this.#stopAt(event[TIME]))),
        total > MOST_ROWS && h('p.muted', {}, `These are the first ${MOST_ROWS}.`)),
    ];
  }

  /** @param {Device} device */
  #node(device) {
    const state = this.transport.playback.nodes.get(device.node);
    const facts = [
      ['roles', device.roles?.map(words).join(', ')],
      ['position', `${length(device.x)}, ${length(device.y)} m`],
      ['attached to', state?.attached === undefined ? undefined : this.#name(state.attached)],
      ['LEDs', state?.leds],
      ...state?.states ?? [],
    ];
    return [
      heading(device.name ?? capital(deviceName(device)), () => this.select()),
      h('div.scroll', { id: 'node' },
        definitions(facts),
        h('h3', {}, 'So far'),
        definitions(Object.entries(this.#history.counts).map(([kind, n]) => [kind, n.toLocaleString('en')])),
        h('h3', {}, 'Latest events'),
        this.#history.recent.map((event) => line(event[TIME], this.#tell(event), event[MESSAGE] >= 0 && h('span.muted', {}, `#${event[MESSAGE]}`),
          () => (event[MESSAGE] >= 0 ? this.#follow(event[MESSAGE]) : this.#stopAt(event[TIME]))))),
    ];
  }

  /** @param {TraceEvent} event */
  #tell(event) {
    const way = ['generate', 'transmit', 'handover'].includes(event[KIND]) ? 'to' : 'from';
    return [words(event[KIND]), event[PEER] >= 0 && `${way} ${this.#name(event[PEER])}`, event[DETAIL] && `(${event[KIND] === 'drop' || event[KIND] === 'lost' ? words(event[DETAIL]) : event[DETAIL]})`]
      .filter(Boolean).join(' ');
  }
}

/** When a message last moved. Its loss may be known only long after. @param {TraceEvent[]} events */
function lastMove(events) {
  return events.findLast((event) => event[KIND] !== 'lost')?.[TIME] ?? 0;
}

/** @param {string} title @param {() => unknown} close */
function heading(title, close) {
  return h('div.heading', {}, h('h2', {}, title), iconButton('close', 'Back', { id: 'close', onclick: close }));
}

/** @param {number} time @param {string} text @param {Child} note @param {() => unknown} onclick */
function line(time, text, note, onclick) {
  return h('button.line', { onclick }, h('time', {}, seconds(time)), h('span', {}, text), note);
}

/** @param {Fate} fate */
function verdict({ delivered, lost, cause }) {
  if (lost > 0) {
    return h('span.tag.bad', {}, delivered > 0 ? `${lost} lost` : words(cause) || 'lost');
  }
  return delivered > 0 && h('span.tag.good', {}, 'delivered');
}

/** @param {(string | undefined)[][]} facts each a name and a value */
function definitions(facts) {
  return h('dl', {}, facts.flatMap(([name, value]) => (value ? [h('dt', {}, words(name ?? '')), h('dd', {}, value)] : [])));
}
