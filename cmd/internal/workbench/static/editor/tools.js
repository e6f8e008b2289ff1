// The map's tools: what a press of the pointer begins with each.

import { h, select } from '../dom.js';
import { words } from '../format.js';
import { ask } from '../notices.js';
import { fixList } from './fixing.js';
import { toggleRelay } from './numbered.js';
import { placementOf } from './placement.js';
import { append, remove } from './tree.js';

/** @import {Field, Point} from '../types.js' */
/** @import {IconName} from '../icons.js' */
/** @import {Gesture} from '../map/viewport.js' */
/** @import {Draft} from './draft.js' */
/** @import {MapEditor} from './map.js' */

/**
 * @typedef {object} Tool
 * @property {IconName} icon
 * @property {string} key
 * @property {string} title
 * @property {string} hint
 * @property {(draft: Draft) => unknown} suits
 * @property {(map: MapEditor, at: Point) => Gesture} press
 */

/** Pixels within which a press hits a wall or a waypoint. */
const REACH = 9;

/** @type {Tool[]} */
export const TOOLS = [
  { icon: 'pointer', key: 'v', title: 'Select and move', hint: '', suits: () => true, press: selectOrMove },
  {
    icon: 'add', key: 'a', title: 'Add a device', hint: 'Click where it should stand.',
    suits: (draft) => placementOf(draft).kinds.length > 0,
    press: (map, at) => ({ click: () => map.draft.editMap(() => placementOf(map.draft).add(map.kind, [map.snap(at)])) }),
  },
  {
    icon: 'relay', key: 'r', title: 'Toggle relays', hint: 'Click a node to make it relay, or to stop it.',
    suits: (draft) => draft.field('relays'),
    press: ({ draft, scene, view }, at) => {
      const device = scene.deviceAt(at, view.scale);
      return { click: device && (() => draft.editMap(() => toggleRelay(draft, /** @type {Field} */ (draft.field('relays')), device))) };
    },
  },
  {
    icon: 'wall', key: 'w', title: 'Draw walls', hint: 'Drag to draw a wall. Click one to delete it.',
    suits: (draft) => draft.field('walls'), press: drawWall,
  },
  {
    icon: 'route', key: 't', title: 'Draw waypoints', hint: 'Select a device, then click where it should go. Click a waypoint to delete it.',
    suits: (draft) => draft.form?.fields.some(({ fields }) => fields.some(({ name }) => name === 'waypoints')), press: drawRoute,
  },
];

/** @param {MapEditor} map @param {Point} at @returns {Gesture} */
function selectOrMove(map, at) {
  const device = map.scene.deviceAt(at, map.view.scale);
  if (!device) {
    return dragWaypoint(map, at) ?? { click: () => map.select() };
  }
  const [dx, dy] = [device.x - at[0], device.y - at[1]];
  const target = (/** @type {Point} */ [x, y]) => map.snap([x + dx, y + dy]);
  map.select(device);
  return {
    drag: (to) => map.hold(device.node, target(to)),
    drop: (to) => map.move(device, target(to)),
  };
}

/** Changes the selected device's waypoints. @param {MapEditor} map @param {(corners: Point[]) => Point[]} change */
export function reroute({ draft, selected }, change) {
  return selected && draft.editMap(() => placementOf(draft).route(selected, change(placementOf(draft).waypoints(selected) ?? [])));
}

/** @param {MapEditor} map @param {Point} at */
function waypointAt(map, at) {
  return map.waypoints.findLastIndex(([x, y]) => Math.hypot(x - at[0], y - at[1]) * map.view.scale <= REACH);
}

/** @param {MapEditor} map @param {Point} at @returns {Gesture | undefined} */
function dragWaypoint(map, at) {
  const index = waypointAt(map, at);
  return index < 0 ? undefined : {
    drag: (to) => {
      map.waypoints[index] = map.snap(to);
    },
    drop: (to) => reroute(map, (corners) => corners.with(index, map.snap(to))),
  };
}

/** @param {MapEditor} map @param {Point} at @returns {Gesture} */
function drawRoute(map, at) {
  const index = waypointAt(map, at);
  if (index >= 0) {
    return { ...dragWaypoint(map, at), click: () => reroute(map, (corners) => corners.toSpliced(index, 1)) };
  }
  const device = map.scene.deviceAt(at, map.view.scale);
  if (device || !map.selected || !placementOf(map.draft).waypoints(map.selected)) {
    return { click: () => map.select(device) };
  }
  return { click: () => reroute(map, (corners) => [...corners, map.snap(at)]) };
}

/** @param {MapEditor} map @param {Point} at @returns {Gesture} */
function drawWall(map, at) {
  const { draft, scene, view } = map;
  /** @param {(path: string[]) => import('../types.js').Edit} change */
  const editWalls = (change) => draft.editMap(() => {
    const { path, edits } = fixList(draft, /** @type {Field} */ (draft.field('walls')));
    return [...edits, change(path)];
  });
  const from = map.snap(at);
  const hit = scene.walls.findIndex((wall) => distanceToWall(at, wall) * view.scale <= REACH);
  return {
    drag: (to) => {
      scene.walls = [...draft.layout.walls ?? [], [...from, ...map.snap(to)]];
    },
    drop: (to) => editWalls((path) => append(path, [{ from, to: map.snap(to) }])),
    click: () => hit >= 0 && editWalls((path) => remove([...path, String(hit)])),
  };
}

/** @param {Point} place @param {number[]} wall */
function distanceToWall([x, y], [x1, y1, x2, y2]) {
  const [dx, dy] = [x2 - x1, y2 - y1];
  const along = Math.max(0, Math.min(1, ((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy) || 0));
  return Math.hypot(x1 + along * dx - x, y1 + along * dy - y);
}

/** Asks for a block of devices, and adds it. @param {MapEditor} map */
export async function addSeveral(map) {
  const { draft, scene, view } = map;
  const { kinds } = placementOf(draft);
  const spacing = Number(scene.spacing.toPrecision(1));
  const corner = map.snap([scene.devices.reduce((right, { x }) => Math.max(right, x), view.centre[0]) + spacing, view.centre[1]]);
  /** @param {string} label @param {string} name @param {number} value @param {import('../dom.js').Attributes} [limits] */
  const box = (label, name, value, limits = { step: 'any' }) => h('label', {}, label, h('input', { type: 'number', name, value, required: true, ...limits }));
  const { answer, field } = await ask('Add several devices', [
    h('label', { hidden: kinds.length < 2 }, 'Kind', select({ name: 'kind' }, kinds.map((kind) => [kind, words(kind)]), map.kind)),
    h('div.side-by-side', {},
      box('How many', 'count', 6, { min: 1, max: 5000 }), box('In each row', 'columns', 3, { min: 1 }), box('Spacing (m)', 'spacing', spacing)),
    h('div.side-by-side', {}, box('First x (m)', 'x', corner[0]), box('First y (m)', 'y', corner[1])),
  ], ['Add']);
  if (answer) {
    const [count, columns, step, x, y] = ['count', 'columns', 'spacing', 'x', 'y'].map((name) => Number(field(name)));
    /** @type {Point[]} */
    const places = Array.from({ length: count }, (_, i) => [x + step * (i % columns), y + step * Math.floor(i / columns)]);
    await draft.editMap(() => placementOf(draft).add(field('kind'), places));
    view.fit(map.scene.extent());
  }
}
