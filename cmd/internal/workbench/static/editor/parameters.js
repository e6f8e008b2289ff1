// A model's parameters, each either fixed or an axis of the sweep.

import { h } from '../dom.js';
import { controlId, row, sweepButton, valueRow } from './fields.js';
import { recordList } from './records.js';
import { asList, asMap, keyOf, remove, set, setTyped, show, showItems } from './tree.js';

/** @import {Edit, Field, Tree} from '../types.js' */
/** @import {Draft} from './draft.js' */

/** Where a parameter stands, or would stand, in a section. @param {Draft} draft @param {string} section @param {Field} field */
export function pathIn(draft, section, field) {
  return [section, keyOf(draft.at(section), field)];
}

/** The section, other than parameters and sweep, that sets a parameter. @param {Draft} draft @param {Field} field */
export function setElsewhere(draft, field) {
  const sets = (/** @type {Tree | undefined} */ map) => Object.hasOwn(asMap(map), keyOf(map, field));
  const cases = Object.values(asMap(draft.at('cases'))).flatMap((axis) => Object.values(asMap(axis)));
  return sets(draft.at('derive')) && 'derive' || sets(draft.at('sample', 'ranges')) && 'sample' || cases.some(sets) && 'cases' || '';
}

/** @param {Draft} draft @param {Field} field */
export function parameterRow(draft, field) {
  const [fixed, swept] = [pathIn(draft, 'parameters', field), pathIn(draft, 'sweep', field)];
  if (draft.at(...swept) !== undefined) {
    return axisRow(draft, field);
  }
  const button = sweepButton(field.name, false, async () => {
    const value = draft.at(...fixed) ?? draft.review.values[field.name];
    const values = field.kind === 'bool' ? field.choices : value ? [value] : [];
    await draft.edit({ ...set(swept, values), from: fixed });
    document.getElementById(controlId(swept))?.focus();
  });
  const elsewhere = setElsewhere(draft, field);
  if (field.kind === 'list' && field.fields.length > 0 && !elsewhere) {
    return recordList(draft, fixed, field, button);
  }
  const fallback = elsewhere ? `set under ${elsewhere}` : draft.review.defaults[field.name] || field.default;
  return valueRow(draft, fixed, field, { fallback, button: !elsewhere && button });
}

/** @param {Draft} draft @param {Field} field */
export function axisRow(draft, field) {
  const path = pathIn(draft, 'sweep', field);
  const axis = draft.at(...path);
  const box = h('input.axis', {
    value: showAxis(axis), spellcheck: 'false', autocomplete: 'off',
    onchange: (event) => draft.edit(setAxis(path, event.currentTarget.value)),
  });
  const button = sweepButton(field.name, true, () => {
    const value = (draft.review.problems.length === 0 && draft.review.values[field.name]) || (asList(axis)[0] ?? asMap(axis).from);
    return draft.edit(value ? { ...set(['parameters', path[1]], value), from: path } : remove(path));
  });
  box.title = field.choices.length > 0 ? `List some of: ${field.choices.join(', ')}` : 'Write “a, b, c” or “a to b step c”';
  const isNew = Array.isArray(axis) && axis.length < 2;
  return row(draft, path, isNew ? { ...field, help: `${field.help}. ${box.title}` } : field, box, button);
}

/** @param {Tree | undefined} axis */
function showAxis(axis) {
  const { from, to, ...rest } = asMap(axis);
  const [way, ...more] = Object.keys(rest);
  if (from && to && more.length === 0 && (way === 'step' || way === 'count')) {
    return `${from} to ${to} ${way} ${rest[way]}`;
  }
  return Array.isArray(axis) ? showItems(axis) : show(axis);
}

/** @param {string[]} path @param {string} typed @returns {Edit} */
function setAxis(path, typed) {
  const range = /^([^,]+?)\s+to\s+([^,]+?)\s+(step|count)\s+([^,]+)$/.exec(typed.trim());
  if (range) {
    return set(path, { from: range[1], to: range[2], [range[3]]: range[4] });
  }
  const isWhole = typed.trim() === '' || /^\s*\{\s*(from|to|step|count|scale)\s*:/.test(typed);
  return isWhole ? setTyped(path, 'record', typed) : { op: 'set', path, value: `[${typed}]` };
}
