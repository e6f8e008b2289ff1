// How events look on the map.

import { legendEntry } from '../map/controls.js';
import { KIND, NODE, PEER, TIME } from './playback.js';

/** @import {TraceEvent} from '../types.js' */
/** @import {Colour} from '../map/palette.js' */
/** @import {Pen} from '../map/pen.js' */
/** @import {Scene} from '../map/scene.js' */
/** @import {Playback} from './playback.js' */

/** @type {Map<string, {mark: 'ring' | 'stroke' | 'cross' | 'circle', colour: Colour}>} */
const EFFECTS = new Map([
  ['transmit', { mark: 'ring', colour: 'blue' }],
  ['receive', { mark: 'stroke', colour: 'green' }],
  ['deliver', { mark: 'circle', colour: 'green' }],
  ['collision', { mark: 'cross', colour: 'red' }],
  ['drop', { mark: 'cross', colour: 'amber' }],
  ['lost', { mark: 'circle', colour: 'red' }],
  ['handover', { mark: 'ring', colour: 'violet' }],
]);

/** TinyOS's order. @type {Colour[]} */
const LEDS = ['red', 'green', 'amber'];

/** @param {Record<string, number>} kinds how often each occurs */
export function effectLegend(kinds) {
  return [...EFFECTS].filter(([kind]) => kinds[kind]).map(([kind, { mark, colour }]) => legendEntry(mark, colour, kind));
}

/**
 * Paints events, each fading with its age. Of several alike in one spot, only the latest shows.
 * @param {Pen} pen @param {Scene} scene @param {TraceEvent[]} events @param {number} now @param {number} lifetime
 */
export function paintEvents(pen, scene, events, now, lifetime) {
  const radius = scene.radius(pen.view.scale);
  for (const [kind, { mark, colour }] of EFFECTS) {
    const spot = (/** @type {TraceEvent} */ event) => (mark === 'stroke' ? `${event[NODE]} ${event[PEER]}` : event[NODE]);
    const latest = new Map(events.filter((event) => event[KIND] === kind).map((event) => [spot(event), event]));
    pen.use(colour, { width: radius < 5 ? 1 : 2 });
    for (const event of latest.values()) {
      const [device, peer] = [scene.byNode.get(event[NODE]), scene.byNode.get(event[PEER])];
      if (!device || !pen.shows(device)) {
        continue;
      }
      const age = Math.min(1, (now - event[TIME]) / lifetime);
      pen.context.globalAlpha = 1 - 0.9 * age;
      if (mark === 'stroke' && peer) {
        pen.line(peer, device);
      } else if (mark === 'cross') {
        pen.cross(device, radius + 3);
      } else if (mark === 'circle') {
        pen.context.globalAlpha *= 0.4;
        pen.outline('circle', device, radius * 2.8).fill();
      } else {
        pen.outline('circle', device, radius * (1.8 + 2.4 * age)).stroke();
      }
    }
  }
}

/** Paints what lasts: who is attached to whom, and the LEDs. @param {Pen} pen @param {Scene} scene @param {Playback} playback */
export function paintStates(pen, scene, playback) {
  const radius = scene.radius(pen.view.scale);
  for (const [node, { attached, leds }] of playback.nodes) {
    const [device, base] = [scene.byNode.get(node), scene.byNode.get(attached ?? -1)];
    if (device && base) {
      pen.use('accent', { alpha: 0.8, width: 1.5 });
      pen.line(device, base);
    }
    if (device && leds && pen.shows(device)) {
      const size = Math.max(3, radius * 0.8);
      [...leds.slice(0, 8)].forEach((digit, i) => {
        pen.use(digit === '0' ? 'grey' : LEDS[i % LEDS.length], { alpha: digit === '0' ? 0.25 : 1 });
        pen.context.fillRect(pen.view.px(device.x) + (i - leds.length / 2) * (size + 1), pen.view.py(device.y) - radius * 1.6 - size - 2, size, size);
      });
    }
  }
}

/**
 * Paints the tree along which a message spread, faintly where it has yet to go, and where it ended.
 * @param {Pen} pen @param {Scene} scene @param {TraceEvent[]} events @param {number} now
 */
export function paintJourney(pen, scene, events, now) {
  const radius = scene.radius(pen.view.scale);
  const reached = new Set(events.filter((event) => event[KIND] === 'generate').map((event) => event[NODE]));
  for (const event of events) {
    const [device, peer] = [scene.byNode.get(event[NODE]), scene.byNode.get(event[PEER])];
    const [kind, alpha] = [event[KIND], event[TIME] <= now ? 1 : 0.3];
    if (!device) {
      continue;
    }
    if (kind === 'receive' && peer && !reached.has(device.node)) {
      reached.add(device.node);
      pen.use('green', { alpha, width: 2 });
      pen.arrow(peer, device, radius + 3);
    } else if (kind === 'generate' || kind === 'deliver' || kind === 'lost') {
      pen.use(EFFECTS.get(kind)?.colour ?? 'accent', { alpha: alpha * 0.4 });
      pen.outline('circle', device, radius * 3).fill();
    } else if ((kind === 'collision' || kind === 'drop') && !reached.has(device.node)) {
      pen.use(kind === 'drop' ? 'amber' : 'red', { alpha, width: 2 });
      pen.cross(device, radius + 3);
      pen.context.setLineDash([4, 4]);
      pen.line(peer ?? device, device);
    }
  }
}
