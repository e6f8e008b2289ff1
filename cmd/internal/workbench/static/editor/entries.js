// Devices that are made by records, such as access points. A device's origin names its record.

import { length } from '../format.js';
import { fixList } from './fixing.js';
import { inDeclaredOrder, nextRecord } from './records.js';
import { append, asList, asMap, remove, set, show } from './tree.js';

/** @import {Device, Field, Point, Tree} from '../types.js' */
/** @import {Draft} from './draft.js' */

/** The list and the place in it that made a device. @param {Draft} draft @param {Device} device */
export function originOf(draft, device) {
  const [, name, index] = /^(\w+)\[(\d+)\]$/.exec(device.origin ?? '') ?? [];
  const list = draft.field(name);
  return list && list.fields.length > 0 ? { list, index: Number(index), record: asMap(asList(draft.review.values[name])[Number(index)]) } : undefined;
}

/** @param {Field} list @param {string} name */
const has = (list, name) => list.fields.some((field) => field.name === name);

/** @param {Tree | undefined} tree @returns {Point} */
const point = (tree) => [Number(asList(tree)[0]), Number(asList(tree)[1])];

export class RecordPlacement {
  /** @param {Draft} draft */
  constructor(draft) {
    this.draft = draft;
    this.kinds = (draft.form?.fields ?? []).filter((field) => field.kind === 'list' && has(field, 'position')).map(({ name }) => name);
  }

  /** An entry that makes several devices moves as one. @param {Device} device @param {Point} to */
  move(device, to) {
    const { path, edits, record } = this.#entry(device);
    const siblings = this.draft.layout.devices.filter(({ origin }) => origin === device.origin);
    if (siblings.length > 1 && !record.position) {
      throw new Error('These devices are scattered at random. Give their entry a position and a spacing to move them.');
    }
    const from = siblings.find(({ node }) => node === device.node) ?? device;
    const [x, y] = record.position ? point(record.position) : [from.x, from.y];
    const position = [length(x + to[0] - from.x), length(y + to[1] - from.y), ...asList(record.position).slice(2)];
    return [...edits, set([...path, 'position'], position)];
  }

  /** New devices take after the last of their kind, which knows its subnet. @param {string} kind @param {Point[]} places */
  add(kind, places) {
    const list = /** @type {Field} */ (this.draft.field(kind));
    const { path, edits } = fixList(this.draft, list);
    const records = [...asList(this.draft.review.values[kind])];
    for (const place of places) {
      const record = nextRecord(list, records);
      delete record.waypoints;
      delete record.count;
      records.push(inDeclaredOrder(list, { ...record, position: place.map(length) }));
    }
    return [...edits, append(path, records.slice(-places.length))];
  }

  /** @param {Device} device */
  remove(device) {
    const { path, edits, record } = this.#entry(device);
    const count = Number(show(record.count));
    return count > 1 ? [...edits, set([...path, 'count'], count - 1)] : [...edits, remove(path), ...this.#disconnect(record.name)];
  }

  /** Deletes the links and flows that end at a device. @param {Tree | undefined} name */
  #disconnect(name) {
    return (this.draft.form?.fields ?? []).flatMap((list) => {
      const doomed = asList(this.draft.review.values[list.name])
        .flatMap((item, i) => (name && [asMap(item).from, asMap(item).to].includes(name) ? [String(i)] : []));
      if (doomed.length === 0) {
        return [];
      }
      const { path, edits } = fixList(this.draft, list);
      return [...edits, ...doomed.reverse().map((index) => remove([...path, index]))];
    });
  }

  /** @param {Device} device */
  waypoints(device) {
    const origin = originOf(this.draft, device);
    return origin && has(origin.list, 'waypoints') ? asList(origin.record.waypoints).map(point) : null;
  }

  /** @param {Device} device @param {Point[]} corners */
  route(device, corners) {
    const { path, edits } = this.#entry(device);
    const waypoints = [...path, 'waypoints'];
    return [...edits, corners.length > 0 ? set(waypoints, corners.map((corner) => corner.map(length))) : remove(waypoints)];
  }

  /** @param {Device} device */
  #entry(device) {
    const origin = originOf(this.draft, device);
    if (!origin || !has(origin.list, 'position')) {
      throw new Error('The model places this device by itself, so it cannot be changed on the map.');
    }
    const { path, edits } = fixList(this.draft, origin.list);
    return { path: [...path, String(origin.index)], edits, record: origin.record };
  }
}
