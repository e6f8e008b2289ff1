// Nodes that are placed by the parameter positions, and named by their place in it.

import { length } from '../format.js';
import { fix, unset } from './fixing.js';
import { pathIn } from './parameters.js';
import { append, asList, asMap, keyOf, remove, set, show } from './tree.js';

/** @import {Device, Edit, Field, Point, Tree} from '../types.js' */
/** @import {Draft} from './draft.js' */

/** Parameters that positions replace. */
const RULES = ['nodes', 'topology', 'spacing'];

/** @param {Device} device @param {Point} [place] */
function position(device, place = [device.x, device.y]) {
  return [...place, ...device.z ? [device.z] : []].map(length);
}

export class NumberedPlacement {
  kinds = ['node'];

  /** @param {Draft} draft */
  constructor(draft) {
    this.draft = draft;
    this.field = /** @type {Field} */ (draft.field('positions'));
    this.path = pathIn(draft, 'parameters', this.field);
    this.devices = draft.layout.devices;
  }

  /** @param {Device} device @param {Point} to */
  move(device, to) {
    return [...this.#spellOut(), set([...this.path, this.#index(device)], position(device, to))];
  }

  /** @param {string} _ @param {Point[]} places */
  add(_, places) {
    return [...this.#spellOut(), append(this.path, places.map((place) => place.map(length)))];
  }

  /** @param {Device} device */
  remove(device) {
    if (this.devices.length === 1) {
      throw new Error('A network needs a node.');
    }
    return [...this.#spellOut(device), remove([...this.path, this.#index(device)])];
  }

  waypoints() {
    return null;
  }

  route() {
    return [];
  }

  /** @param {Device} device */
  #index(device) {
    return String(this.devices.findIndex(({ node }) => node === device.node));
  }

  /**
   * Writes down the positions that a rule or a file gave, and renumbers the nodes that the study names.
   * @param {Device} [doomed] one that is about to be deleted
   */
  #spellOut(doomed) {
    const { draft } = this;
    if (draft.review.values.links) {
      throw new Error('This network comes from a file of links, so its nodes cannot be moved.');
    }
    const given = RULES.flatMap((name) => draft.field(name) ?? []).filter((field) => field.name === 'nodes' || !draft.review.values.positions);
    const edits = given.flatMap((field) => unset(draft, field));
    if (!Array.isArray(draft.at(...this.path))) {
      edits.push(...fix(draft, this.field, this.devices.map((device) => position(device))));
    }
    const numbers = new Map(this.devices.filter(({ node }) => node !== doomed?.node).map(({ node }, i) => [String(node), String(i)]));
    return doomed || [...numbers].some(([old, fresh]) => old !== fresh) ? [...renumberAll(draft, numbers), ...edits] : edits;
  }
}

/** @param {Draft} draft @param {Map<string, string>} numbers @returns {Edit[]} */
function renumberAll(draft, numbers) {
  const cases = Object.entries(asMap(draft.at('cases')))
    .flatMap(([axis, labels]) => Object.keys(asMap(labels)).map((label) => ['cases', axis, label]));
  return (draft.form?.fields ?? []).flatMap((field) => [['parameters'], ['sweep'], ...cases].flatMap((section) => {
    const path = [...section, keyOf(draft.at(...section), field)];
    const old = draft.at(...path);
    const fresh = renumber(old, field, numbers);
    return show(fresh) === show(old) ? [] : [fresh === undefined ? remove(path) : set(path, fresh)];
  }));
}

/**
 * Returns a value with its nodes renumbered. One that was only about a deleted node is undefined.
 * @param {Tree | undefined} value @param {Field} field @param {Map<string, string>} numbers
 * @returns {Tree | undefined}
 */
function renumber(value, field, numbers) {
  if (typeof value === 'string') {
    return field.namesNodes && /^\d+$/.test(value) ? numbers.get(value) : value;
  }
  if (Array.isArray(value)) {
    const items = value.map((item) => renumber(item, field, numbers)).filter((item) => item !== undefined);
    const isBrokenPair = items.length < value.length && items.length < field.fewest && typeof value[0] === 'string';
    return isBrokenPair ? undefined : items;
  }
  const entries = Object.entries(asMap(value)).map(([key, old]) => {
    const inner = field.fields.find(({ name }) => name === key);
    const fresh = inner ? renumber(old, inner, numbers) : old;
    return /** @type {const} */ ([key, asList(old).length > 0 && asList(fresh).length === 0 ? undefined : fresh]);
  });
  return entries.some(([, fresh]) => fresh === undefined) ? undefined : value && Object.fromEntries(entries);
}

/** The nodes that relay, with one more or one fewer. @param {Draft} draft @param {Field} relays @param {Device} device */
export function toggleRelay(draft, relays, device) {
  const nodes = draft.layout.devices.filter(({ node, roles }) => Boolean(roles?.includes('relay')) !== (node === device.node));
  return fix(draft, relays, nodes.length > 0 ? nodes.map(({ node }) => node) : 'none');
}
