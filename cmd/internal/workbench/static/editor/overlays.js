// What lies on and under the editor's map: its tools, and the selected device or the point that is shown.

import { h, select } from '../dom.js';
import { capital, deviceName, length, words } from '../format.js';
import { iconButton } from '../icons.js';
import { fix } from './fixing.js';
import { toggleRelay } from './numbered.js';
import { placementOf } from './placement.js';
import { addSeveral, reroute, TOOLS } from './tools.js';

/** @import {Device} from '../types.js' */
/** @import {Draft} from './draft.js' */
/** @import {MapEditor} from './map.js' */

/** @param {MapEditor} map */
export function toolbar(map) {
  const { kinds } = placementOf(map.draft);
  /** @param {'links' | 'coverage'} layer @param {string} title */
  const toggle = (layer, title) => h('button', {
    id: layer, title, 'aria-pressed': String(map.layers[layer]), onclick: () => map.toggleLayer(layer),
  }, capital(layer));
  return h('div.float.tools', { role: 'toolbar', 'aria-label': 'Map tools' },
    TOOLS.filter((tool) => tool.suits(map.draft)).map((tool) => iconButton(tool.icon, `${tool.title} (${tool.key.toUpperCase()})`, {
      'data-tool': tool.icon, 'aria-pressed': String(tool === map.tool), onclick: () => map.use(tool),
    })),
    h('hr'),
    kinds.length > 0 && iconButton('several', 'Add several devices', { id: 'several', onclick: () => addSeveral(map) }),
    iconButton('image', 'Floor plan', { id: 'plan', onclick: () => map.choosePlan() }),
    h('hr'),
    toggle('links', 'Show the wireless links'), toggle('coverage', 'Show how far every device is heard'),
    map.tool.icon === 'add' && kinds.length > 1 && select({
      id: 'kind', 'aria-label': 'Kind of device to add',
      onchange: (event) => {
        map.kind = event.currentTarget.value;
      },
    }, kinds.map((kind) => [kind, `Add ${words(kind)}`]), map.kind));
}

/** @param {MapEditor} map @param {Device} device */
export function deviceControls(map, device) {
  const { draft } = map;
  const [relays, sink] = [draft.field('relays'), draft.field('sink')];
  /** @param {'x' | 'y'} axis */
  const box = (axis) => h('label', {}, axis, h('input', {
    id: `device-${axis}`, type: 'number', step: 'any', value: length(device[axis]),
    onchange: ({ currentTarget: { valueAsNumber: value } }) =>
      Number.isFinite(value) && map.move(device, axis === 'x' ? [value, device.y] : [device.x, value]),
  }));
  const facts = [...device.roles ?? []].map(words).concat(device.range ? `heard to ${Number(device.range.toPrecision(3))} m` : []);
  return [
    iconButton('close', 'Deselect (Escape)', { onclick: () => map.select() }),
    h('h3', { id: 'device' }, device.name ?? capital(deviceName(device))),
    h('span.label', {}, device.unreachable && h('span.error', {}, 'Unreachable. '), capital(facts.join(', '))),
    box('x'), box('y'),
    relays && h('button', {
      id: 'relay', 'aria-pressed': String(Boolean(device.roles?.includes('relay'))), onclick: () => draft.editMap(() => toggleRelay(draft, relays, device)),
    }, 'Relay'),
    sink && h('button', {
      id: 'sink', 'aria-pressed': String(Boolean(device.roles?.includes('sink'))), onclick: () => draft.editMap(() => fix(draft, sink, device.node)),
    }, 'Sink'),
    map.waypoints.length > 0 && h('button', { onclick: () => reroute(map, () => []) }, 'Clear route'),
    iconButton('trash', 'Delete this device (Delete)', { id: 'delete', onclick: () => map.remove(device) }),
  ];
}

/** @param {Draft} draft */
export function pointPicker(draft) {
  const { point, points, label } = draft.review;
  /** @param {{point?: number, seed?: number}} choice */
  const show = (choice) => Object.assign(draft, choice).refresh();
  return [
    iconButton('left', 'Previous point', { disabled: point === 0, onclick: () => show({ point: point - 1 }) }),
    h('span', {}, `Point ${point + 1} of ${Math.max(points, 1).toLocaleString('en')}`),
    iconButton('right', 'Next point', { id: 'next-point', disabled: point + 1 >= points, onclick: () => show({ point: point + 1 }) }),
    h('span.label', { title: label }, label),
    h('label', {}, 'Seed', h('input', {
      type: 'number', value: draft.seed, min: 0, onchange: (event) => show({ seed: Math.trunc(event.currentTarget.valueAsNumber) || 0 }),
    })),
  ];
}
