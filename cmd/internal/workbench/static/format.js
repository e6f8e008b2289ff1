// Numbers and names as people read them.

/** @import {Device} from './types.js' */

/** @param {number} n @param {string} noun */
export function count(n, noun) {
  return `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`;
}

/** @param {string} name such as "access_point" */
export function words(name) {
  return name.replaceAll('_', ' ');
}

/** @param {string} text */
export function capital(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {number} ms */
export function seconds(ms) {
  return `${(ms / 1000).toFixed(4)} s`;
}

/** Drops the digits that arithmetic adds, to the millimetre. @param {number} metres */
export function length(metres) {
  return String(Math.round(metres * 1000) / 1000);
}

/** @param {Device} device */
export function deviceName(device) {
  return device.name ?? `node ${device.node}`;
}
