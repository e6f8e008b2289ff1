// A form's rows, made from a model's schema.

import { h, select } from '../dom.js';
import { iconButton } from '../icons.js';
import { setTyped, show } from './tree.js';

/** @import {Child} from '../dom.js' */
/** @import {Edit, Field} from '../types.js' */
/** @import {Draft} from './draft.js' */

/** The problems at a path or inside it. @param {Draft} draft @param {string[]} path */
export function problemsAt(draft, path) {
  return draft.review.problems.filter((problem) => path.every((step, i) => problem.path[i] === step));
}

/** The id of the control for a path. @param {string[]} path */
export function controlId(path) {
  return path.map(encodeURIComponent).join('-');
}

/**
 * A label, a control, and under them any mistakes and the help.
 * @param {Draft} draft @param {string[]} path
 * @param {{name: string, unit?: string, help: string}} about
 * @param {HTMLElement} control @param {Child} [button]
 */
export function row(draft, path, about, control, button) {
  const id = controlId(path);
  const problems = problemsAt(draft, path);
  control.id = id;
  control.setAttribute('aria-describedby', `${id}:about`);
  control.setAttribute('aria-invalid', String(problems.length > 0));
  return h('div.field', { 'data-given': draft.at(...path) !== undefined },
    h('label', { for: id }, about.name, about.unit && h('span.unit', {}, about.unit)),
    control, button || h('span'),
    h('div.about', { id: `${id}:about` }, problems.map(({ message }) => h('p.error', {}, message)), h('p', {}, about.help)));
}

/**
 * The row for one value.
 * @param {Draft} draft @param {string[]} path @param {Field} field
 * @param {{fallback: string, value?: string, button?: Child, prepare?: () => Edit[]}} options prepare precedes any change
 */
export function valueRow(draft, path, field, { fallback, value = show(draft.at(...path)), button, prepare = () => [] }) {
  /** @type {import('../dom.js').Handler} */
  const onchange = ({ currentTarget: { value } }) => draft.plan(() => [...prepare(), setTyped(path, field.kind, value)]);
  if (field.kind === 'choice' || field.kind === 'bool') {
    const choices = [...new Set([...field.choices, value])].filter(Boolean);
    /** @type {[string, string][]} */
    const options = choices.map((choice) => [choice, choice]);
    const unset = field.choices.includes(fallback) ? `${fallback} (default)` : fallback || 'not set';
    return row(draft, path, field, select({ onchange }, [['', unset], ...options], value), button);
  }
  const list = field.choices.length > 0 && `${controlId(path)}:choices`;
  const placeholder = fallback || (field.required ? 'required' : 'not set');
  const box = h('input', { value, placeholder, list, title: field.expects, spellcheck: 'false', autocomplete: 'off', onchange });
  const element = row(draft, path, field, box, button);
  if (list) {
    element.append(h('datalist', { id: list }, field.choices.map((choice) => h('option', { value: choice }))));
  }
  return element;
}

/** @param {string} name @param {boolean} swept @param {() => unknown} onclick */
export function sweepButton(name, swept, onclick) {
  const label = swept ? `Fix ${name} at one value` : `Sweep ${name} over several values`;
  return iconButton('sweep', label, { 'aria-pressed': String(swept), 'data-sweep': name, onclick });
}
