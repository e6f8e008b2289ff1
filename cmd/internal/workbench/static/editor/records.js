// Lists of records, such as access points or flows: a card for each, of which one is open.

import { h } from '../dom.js';
import { icon, iconButton } from '../icons.js';
import { controlId, problemsAt, valueRow } from './fields.js';
import { append, asList, asMap, keyOf, remove, set, show } from './tree.js';

/** @import {Child} from '../dom.js' */
/** @import {Edit, Field, Tree, TreeMap} from '../types.js' */
/** @import {Draft} from './draft.js' */

/** Beyond this, cards are slow to draw and no help; the map and the text reach the rest. */
const MOST_CARDS = 100;

/** The id of the open card. */
let opened = '';

/** @param {string[]} path */
export function openCard(path) {
  opened = controlId(path);
}

/**
 * The edits that write out a list which so far is only a default, so that one entry can change.
 * @param {Draft} draft @param {string[]} path
 * @returns {Edit[]}
 */
function spellOut(draft, path) {
  const fallback = asList(draft.review.values[path[1]]);
  return draft.at(...path) === undefined && fallback.length > 0 ? [set(path, fallback)] : [];
}

/**
 * A new entry for a list: a copy of its last, under a name that it does not have yet.
 * @param {Field} field @param {Tree[]} list
 * @returns {TreeMap}
 */
export function nextRecord(field, list) {
  const record = { ...asMap(list.at(-1)) };
  if (!field.fields.some(({ name }) => name === 'name')) {
    return record;
  }
  const taken = new Set(list.map((item) => asMap(item).name));
  const name = (/** @type {number} */ n) => `${field.name.replace(/s$/, '')}_${n}`;
  let n = list.length + 1;
  while (taken.has(name(n))) {
    n++;
  }
  return { ...record, name: name(n) };
}

/** @param {Field} list @param {TreeMap} record @returns {TreeMap} */
export function inDeclaredOrder(list, record) {
  const place = (/** @type {string} */ key) => list.fields.findIndex(({ name, column }) => key === name || key === column);
  return Object.fromEntries(Object.entries(record).sort(([a], [b]) => place(a) - place(b)));
}

/** @param {Draft} draft @param {string[]} path @param {Field} field @param {Child} button */
export function recordList(draft, path, field, button) {
  const current = () => asList(draft.at(...path) ?? draft.review.values[field.name]);
  const records = current();
  const add = () => {
    openCard([...path, String(records.length)]);
    return draft.plan(() => [...spellOut(draft, path), append(path, [inDeclaredOrder(field, nextRecord(field, current()))])]);
  };
  const cards = records.map((record, i) => {
    const here = [...path, String(i)];
    return (i < MOST_CARDS || controlId(here) === opened) && card(draft, here, field, record);
  });
  return h('div.records', {},
    h('div.heading', {}, h('h3', {}, field.name), h('button', { id: `${controlId(path)}:add`, onclick: add }, icon('add'), 'Add'), button),
    h('div.about', {},
      problemsAt(draft, path).filter((problem) => problem.path.length === path.length).map(({ message }) => h('p.error', {}, message)),
      h('p', {}, field.help)),
    cards,
    records.length > MOST_CARDS && h('p.muted', {}, `And ${records.length - MOST_CARDS} more. Select one on the map to open it.`));
}

/** @param {Draft} draft @param {string[]} path @param {Field} list @param {Tree} record */
function card(draft, path, list, record) {
  const id = controlId(path);
  const problems = problemsAt(draft, path);
  const isOpen = opened === id;
  const { name, ...rest } = asMap(record);
  const prepare = () => spellOut(draft, path.slice(0, -1));
  const toggle = () => {
    opened = isOpen ? '' : id;
    draft.dispatchEvent(new Event('change'));
  };
  return h('div.record', { id, 'data-wrong': problems.length > 0 },
    h('div.heading', {},
      h('button.title', { 'aria-expanded': String(isOpen), onclick: toggle },
        icon('right'), h('strong', {}, show(name) || Number(path.at(-1)) + 1), h('span', {}, show(rest).slice(1, -1))),
      iconButton('trash', 'Delete this entry', { onclick: () => draft.plan(() => [...prepare(), remove(path)]) })),
    h('div', {}, problems.filter((problem) => !isOpen || !list.fields.some((field) => field.name === problem.path[path.length]))
      .map(({ message }) => h('p.error', {}, message))),
    isOpen && list.fields.map((field) => {
      const key = keyOf(record, field);
      return valueRow(draft, [...path, key], field, { fallback: field.default, value: show(asMap(record)[key]), prepare });
    }));
}
