// The editor's side panel: a tab for each group of parameters, one for the sweep, and one for the text.

import { byId, h, update } from '../dom.js';
import { capital, count } from '../format.js';
import { recall, remember } from '../storage.js';
import { controlId, problemsAt } from './fields.js';
import { parameterRow, pathIn } from './parameters.js';
import { planTab } from './plan.js';
import { openCard } from './records.js';

/** @import {Field, Problem} from '../types.js' */
/** @import {Draft} from './draft.js' */

const PLAN = 'Sweep';
const TEXT = 'Text';

/** Milliseconds without a key after which the text is checked. */
const TYPING_PAUSE = 600;

/** @param {Field} field */
const groupOf = (field) => capital(field.group || 'Parameters');

export class Panel {
  element = h('aside.panel', { 'aria-label': 'The study’s settings' });
  #tab = recall('tab', '');
  #search = '';
  #pause = 0;

  /** @param {Draft} draft */
  constructor(draft) {
    this.draft = draft;
  }

  render() {
    const { form, review } = this.draft;
    const tabs = form ? [...new Set(form.fields.map(groupOf)), PLAN, TEXT] : [TEXT];
    const isReadable = review.model !== ''; // else only the text can be mended
    if (!isReadable) {
      [this.#tab, this.#search] = [TEXT, ''];
    } else if (!tabs.includes(this.#tab)) {
      this.#tab = tabs[0];
    }
    update(this.element,
      h('div.tabs', {}, tabs.map((tab) => h('button', {
        'data-tab': tab, 'aria-pressed': String(tab === this.#tab && !this.#search), 'data-wrong': this.#isWrong(tab),
        disabled: !isReadable && tab !== TEXT, onclick: () => this.#choose(tab),
      }, tab))),
      h('input.search', {
        type: 'search', value: this.#search, placeholder: 'Find a parameter', 'aria-label': 'Find a parameter', disabled: !isReadable,
        oninput: (event) => {
          this.#search = event.currentTarget.value;
          this.render();
        },
      }),
      h('div.scroll', { id: `tab:${encodeURIComponent(this.#tab)}` }, this.#content()),
      this.#findings('mistake', review.problems), this.#findings('warning', review.warnings));
  }

  /** @param {'mistake' | 'warning'} kind @param {Problem[]} problems */
  #findings(kind, problems) {
    return problems.length > 0 && h(`div.problems.${kind}`, { role: 'alert' },
      h('strong', {}, count(problems.length, kind)),
      problems.map((problem) => h('button', { onclick: () => this.#reveal(problem) },
        h('span.muted', {}, [problem.line > 0 && `line ${problem.line}`, problem.path[1] ?? problem.path[0]].filter(Boolean).join(', ')),
        ' ', problem.message)));
  }

  /** Opens the card of a list's entry. @param {Field} list @param {number} index */
  showEntry(list, index) {
    const path = [...pathIn(this.draft, 'parameters', list), String(index)];
    if (this.#tab !== TEXT) {
      openCard(path);
      this.#choose(groupOf(list));
      document.getElementById(controlId(path))?.scrollIntoView({ block: 'nearest' });
    }
  }

  #content() {
    const { draft } = this;
    const fields = draft.form?.fields ?? [];
    if (this.#search) {
      const wanted = this.#search.trim().toLowerCase().replaceAll(' ', '_');
      const found = fields.filter((field) => `${field.name} ${field.help}`.toLowerCase().replaceAll(' ', '_').includes(wanted));
      return found.length > 0 ? found.map((field) => parameterRow(draft, field)) : h('p.muted', {}, 'No parameter matches.');
    }
    if (this.#tab === TEXT || !draft.form) {
      return h('textarea', {
        id: 'text', 'aria-label': 'The study file', spellcheck: 'false', wrap: 'off',
        oninput: ({ currentTarget: box }) => {
          clearTimeout(this.#pause);
          this.#pause = setTimeout(() => draft.rewrite(box.value), TYPING_PAUSE);
        },
        onchange: ({ currentTarget: box }) => {
          clearTimeout(this.#pause);
          return draft.rewrite(box.value);
        },
      }, draft.kept.text);
    }
    return this.#tab === PLAN ? planTab(draft, draft.form)
      : fields.filter((field) => groupOf(field) === this.#tab).map((field) => parameterRow(draft, field));
  }

  /** @param {string} tab */
  #choose(tab) {
    [this.#tab, this.#search] = [tab, ''];
    remember('tab', tab);
    this.render();
  }

  /** @param {string} tab */
  #isWrong(tab) {
    return this.draft.review.problems.some((problem) => this.#tabOf(problem) === tab);
  }

  /** @param {Problem} problem */
  #tabOf(problem) {
    const { draft } = this;
    const field = draft.form?.fields.find((field) =>
      ['parameters', 'sweep'].some((section) => problemsAt(draft, pathIn(draft, section, field)).includes(problem)));
    if (field) {
      return groupOf(field);
    }
    return ['seeds', 'log', 'name', 'where'].includes(problem.path[0]) ? PLAN : TEXT;
  }

  /** @param {Problem} problem */
  #reveal(problem) {
    openCard(problem.path.slice(0, 3));
    this.#choose(this.#tabOf(problem));
    if (this.#tab !== TEXT) {
      /** @type {HTMLElement | null} */ (this.element.querySelector('[aria-invalid=true]'))?.focus();
      return;
    }
    const box = /** @type {HTMLTextAreaElement} */ (byId('text'));
    const lines = box.value.split('\n').slice(0, problem.line);
    const end = lines.join('\n').length;
    box.setSelectionRange(end - (lines.at(-1)?.length ?? 0), end);
    box.focus();
  }
}
