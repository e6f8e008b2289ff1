// The map's colours, which the style sheet decides, and the look of each role.

/** @import {Device} from '../types.js' */

const NAMES = /** @type {const} */ ([
  'paper', 'grid', 'text', 'muted', 'link', 'wall', 'accent', 'blue', 'teal', 'amber', 'violet', 'grey', 'red', 'green',
]);

/** @typedef {typeof NAMES[number]} Colour */
/** @typedef {'circle' | 'square' | 'diamond' | 'triangle'} Shape */
/** @typedef {{shape: Shape, colour: Colour, size: number}} Look */

/** @type {Record<string, string> | null} */
let colours = null;
addEventListener('themechange', () => {
  colours = null;
});

/** @param {Colour} name */
export function colour(name) {
  if (!colours) {
    const style = getComputedStyle(document.documentElement);
    colours = Object.fromEntries(NAMES.map((name) => [name, style.getPropertyValue(`--${name}`)]));
  }
  return colours[name];
}

/** @type {Look} */
const PLAIN = { shape: 'circle', colour: 'grey', size: 0.85 };

/** Roles differ in shape or size as well as in colour. @type {Map<string, Look>} */
const LOOKS = new Map([
  ['sink', { shape: 'diamond', colour: 'amber', size: 1.5 }],
  ['relay', { shape: 'circle', colour: 'blue', size: 1.1 }],
  ['friend', { shape: 'square', colour: 'violet', size: 1 }],
  ['low_power', { shape: 'triangle', colour: 'teal', size: 1.1 }],
  ['access_point', { shape: 'triangle', colour: 'blue', size: 1.6 }],
  ['router', { shape: 'square', colour: 'violet', size: 1.1 }],
  ['home_agent', { shape: 'diamond', colour: 'amber', size: 1.5 }],
  ['host', { shape: 'square', colour: 'grey', size: 1 }],
  ['mobile_node', { shape: 'circle', colour: 'teal', size: 1.2 }],
  ['station', { shape: 'circle', colour: 'teal', size: 1.1 }],
  ['off', { shape: 'square', colour: 'link', size: 0.8 }],
  ['source', PLAIN],
  ['node', PLAIN],
]);

/** For roles that a model makes up, such as a mote's application. @type {Look[]} */
const SPARE = [
  { shape: 'circle', colour: 'blue', size: 1.1 }, { shape: 'diamond', colour: 'amber', size: 1.4 },
  { shape: 'square', colour: 'violet', size: 1 }, { shape: 'triangle', colour: 'teal', size: 1.3 },
];

/** Groups devices by their most telling role. @param {Device[]} devices */
export function byRole(devices) {
  /** @type {Map<string, {look: Look, devices: Device[]}>} */
  const roles = new Map();
  let spares = 0;
  for (const device of devices) {
    const role = device.roles?.[0] ?? 'node';
    const group = roles.get(role) ?? { look: LOOKS.get(role) ?? SPARE[spares++ % SPARE.length], devices: [] };
    group.devices.push(device);
    roles.set(role, group);
  }
  return roles;
}
