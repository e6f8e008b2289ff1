// The tab that says what is run: the axes, the seeds and the logs.

import { h, select } from '../dom.js';
import { row } from './fields.js';
import { axisRow } from './parameters.js';
import { asMap, setTyped, show } from './tree.js';

/** @import {Form} from '../types.js' */
/** @import {Draft} from './draft.js' */

const LEVELS = ['runs', 'nodes', 'packets', 'trace'];

/** @param {Draft} draft @param {Form} form */
export function planTab(draft, form) {
  const axes = Object.keys(asMap(draft.at('sweep'))).flatMap((key) => form.fields.find(({ name, column }) => key === name || key === column) ?? []);
  /** @param {string} name @param {string} kind @param {string} placeholder @param {string} help */
  const key = (name, kind, placeholder, help) => row(draft, [name], { name, help }, h('input', {
    value: show(draft.at(name)), placeholder, spellcheck: 'false', autocomplete: 'off',
    onchange: (event) => draft.edit(setTyped([name], kind, event.currentTarget.value)),
  }));
  return [
    h('h3', {}, 'Axes'),
    h('div', {}, axes.map((field) => axisRow(draft, field))),
    h('p.muted', {}, 'Every combination is run. The button beside any parameter makes it an axis: “a, b, c” or “a to b step c”.'),
    h('h3', {}, 'Runs'),
    key('seeds', 'one_of', '10', 'How many seeds each point gets, or a list, or {min: 10, max: 500, until: {pdr: 0.005}}'),
    logRow(draft, form),
    key('name', 'text', 'the file’s name', 'Results are kept in the folder results/NAME'),
    h('h3', {}, 'Shaping the sweep'),
    key('where', 'expression', 'every point', 'Keeps only the points at which this condition holds'),
    key('derive', 'record', 'nothing', 'Parameters computed for each point: {name: formula}'),
    key('cases', 'record', 'none', 'Labelled axes that set several parameters together; easier to edit in the Text tab'),
    key('sample', 'record', 'none', 'Points drawn from ranges: {method: latin, points: 50, ranges: {name: [low, high]}}'),
  ];
}

/** @param {Draft} draft @param {Form} form */
function logRow(draft, form) {
  const chosen = show(draft.at('log')).toLowerCase() || 'nodes';
  const tables = form.tables.filter(({ level }) => LEVELS.indexOf(level) <= LEVELS.indexOf(chosen)).map(({ name }) => name);
  const help = `Stores these tables: ${['runs', ...tables].join(', ')}. Any run can be replayed, whatever was stored.`;
  return row(draft, ['log'], { name: 'log', help }, select(
    { onchange: (event) => draft.edit(setTyped(['log'], 'choice', event.currentTarget.value)) },
    LEVELS.map((level) => [level, level]), chosen));
}
