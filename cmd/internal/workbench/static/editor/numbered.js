// Nodes that are placed by the parameter positions, and named by their place in it.

import { length } from '../format.js';
import { fix, unset } from './fixing.js';
import { pathIn } from './parameters.js';
import { append, asMap, keyOf, remove, set, show } from './tree.js';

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
    return renumber(path, draft.at(...path), field, numbers) ?? [remove(path)];
  }));
}

/**
 * The edits that renumber the nodes in a value, or null if it was only about a deleted node.
 * @param {string[]} path @param {Tree | undefined} value @param {Field} field @param {Map<string, string>} numbers
 * @returns {Edit[] | null}
 */
function renumber(path, value, field, numbers) {
  if (typeof value === 'string') {
    const fresh = field.namesNodes && /^\d+$/.test(value) ? numbers.get(value) : value;
    return fresh === undefined ? null : fresh === value ? [] : [set(path, fresh)];
  }
  if (!value) {
    return [];
  }
  if (!Array.isArray(value)) {
    const parts = field.fields.map((inner) => renumber([...path, inner.name], value[inner.name], inner, numbers));
    return parts.includes(null) ? null : parts.flatMap((edits) => edits ?? []);
  }
  if (field.namesNodes && value.every((item) => typeof item === 'string')) { // one edit, as it may list a thousand
    const kept = value.flatMap((item) => (/^\d+$/.test(item) ? numbers.get(item) ?? [] : item));
    return show(kept) === show(value) ? [] : kept.length < Math.max(1, field.fewest) ? emptied(path) : [set(path, kept)];
  }
  // From the end, so that a removal does not shift what is still to do.
  return value.map((item, i) => renumber([...path, String(i)], item, field, numbers) ?? [remove([...path, String(i)])]).reverse().flat();
}

/** A parameter that lists no node stays, since its default may be all of them. @param {string[]} path */
function emptied(path) {
  return path.length === 2 && path[0] === 'parameters' ? [set(path, [])] : null;
}

/** The nodes that relay, with one more or one fewer. @param {Draft} draft @param {Field} relays @param {Device} device */
export function toggleRelay(draft, relays, device) {
  const nodes = draft.layout.devices.filter(({ node, roles }) => Boolean(roles?.includes('relay')) !== (node === device.node));
  return fix(draft, relays, nodes.length > 0 ? nodes.map(({ node }) => node) : 'none');
}
