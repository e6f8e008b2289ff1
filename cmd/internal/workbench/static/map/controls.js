// What lies over every map: the zoom buttons, the legend, and their keys.

import { h } from '../dom.js';
import { words } from '../format.js';
import { iconButton } from '../icons.js';

/** @import {Device} from '../types.js' */
/** @import {Scene} from './scene.js' */
/** @import {Viewport} from './viewport.js' */

const ZOOM = 1.4;

/** @param {Viewport} view @param {Scene} scene */
export function zoomButtons(view, scene) {
  return h('div.float.zoom', {},
    iconButton('add', 'Zoom in (+)', { onclick: () => view.zoom(ZOOM) }),
    iconButton('minus', 'Zoom out (-)', { onclick: () => view.zoom(1 / ZOOM) }),
    iconButton('fit', 'Show everything (0)', { onclick: () => view.fit(scene.extent()) }));
}

/** @param {string} shape @param {string} colour @param {string} text */
export function legendEntry(shape, colour, text) {
  return h('span', {}, h(`i.${shape}.${colour}`), text);
}

/** @param {Scene} scene */
export function roleLegend(scene) {
  const unreachable = scene.devices.filter((device) => device.unreachable).length;
  return [
    ...[...scene.roles].slice(0, 8).map(([role, { look }]) => legendEntry(look.shape, look.colour, words(role))),
    scene.links.some(({ wired }) => wired) && legendEntry('stroke', 'violet', 'wire'),
    unreachable > 0 && legendEntry('dashed', 'red', `${unreachable} unreachable`),
  ];
}

/**
 * The keys that zoom, and that walk through the devices.
 * @param {Viewport} view @param {Scene} scene @param {Device | undefined} selected @param {(device?: Device) => void} select
 * @returns {Record<string, (() => unknown) | undefined>}
 */
export function mapKeys(view, scene, selected, select) {
  const { devices } = scene;
  const index = selected ? devices.indexOf(selected) : -1;
  return {
    '+': () => view.zoom(ZOOM),
    '=': () => view.zoom(ZOOM),
    '-': () => view.zoom(1 / ZOOM),
    '0': () => view.fit(scene.extent()),
    'n': () => select(devices[(index + 1) % devices.length]),
    'p': () => select(devices.at(Math.max(index, 0) - 1)),
    'Escape': () => select(),
  };
}
