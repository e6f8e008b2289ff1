// The results view: progress while a sweep runs, then its table and its plots.

import { get, queryString } from '../api.js';
import { h, update } from '../dom.js';
import { openStudy } from '../editor/files.js';
import { remember } from '../storage.js';
import { Figures } from './figures.js';
import { followSweep } from './progress.js';
import { intervalTable, runTable } from './table.js';

/** @import {RunList, Summary} from '../types.js' */
/** @import {Choices} from './table.js' */

/** @type {import('../main.js').View} */
export async function showResults(root, query, leaving) {
  const results = new Results(query, leaving);
  const progress = h('div', { id: 'progress' });
  update(results.bar, h('h1', {}, results.dir));
  root.append(results.bar, h('div.bench', {}, h('div.report', {}, progress, results.table, results.figures.element), results.runs));
  const { state, done } = await followSweep(progress, results.dir, leaving);
  if (state === '' || done > 0) {
    await results.choose({});
  }
}

class Results {
  bar = h('div.bar');
  table = h('section');
  runs = h('aside.panel.runs', { hidden: true, 'aria-label': 'Runs' });
  #isPicking = false;
  #loading = new AbortController();

  /** @param {URLSearchParams} query @param {AbortSignal} leaving */
  constructor(query, leaving) {
    this.dir = query.get('dir') ?? '';
    this.leaving = leaving;
    this.figures = new Figures(this.dir, leaving);
    const number = (/** @type {string} */ name, /** @type {number} */ fallback) => Number(query.get(name) ?? fallback);
    /** @type {Choices} */
    this.choices = {
      metrics: query.get('metrics') ?? '', sort: number('sort', -1), descending: number('descending', 0), page: number('page', 0), point: number('point', -1),
    };
  }

  /** The address holds the choices, so that a reload keeps them. @param {Partial<Choices>} change */
  async choose(change) {
    this.#loading.abort();
    this.#loading = new AbortController();
    const signal = AbortSignal.any([this.leaving, this.#loading.signal]);
    this.choices = { ...this.choices, ...change };
    const query = { dir: this.dir, ...this.choices };
    /** @type {[Summary, RunList | false]} */
    const [summary, list] = await Promise.all([get('summary', query, signal), query.point >= 0 && get('runs', query, signal)]);
    history.replaceState(null, '', `#results?${queryString(query)}`);
    remember('visit results', location.hash);
    this.#render(summary);
    const label = summary.rows.find(({ point }) => point === query.point)?.label ?? '';
    update(this.runs, list && runTable(this.dir, label, list, () => this.choose({ point: -1 })));
    this.runs.hidden = !list;
    await this.figures.show(query.metrics);
  }

  /** @param {Summary} summary */
  #render(summary) {
    const pick = () => {
      this.#isPicking = !this.#isPicking;
      this.#render(summary);
    };
    update(this.bar,
      h('h1', {}, summary.name), h('span.tag', {}, summary.model), h('span.muted', {}, this.dir), h('span.spacer'),
      h('button', { id: 'metrics', 'aria-pressed': String(this.#isPicking), onclick: pick }, 'Metrics'),
      h('a.button', { href: `api/table.csv?${queryString({ dir: this.dir })}`, download: `${summary.name}.csv` }, 'Download CSV'),
      h('button', { id: 'reopen', onclick: () => openStudy({ results: this.dir }) }, 'Open its study'));
    update(this.table,
      h('div.chips', { hidden: !this.#isPicking }, summary.metrics.map((metric) => h('button', {
        'aria-pressed': String(metric.shown), 'data-metric': metric.name, title: metric.help,
        onclick: () => this.choose({
          metrics: summary.metrics.filter((other) => other.shown !== (other === metric)).map(({ name }) => name).join(','), sort: -1,
        }),
      }, metric.name))),
      intervalTable(summary, this.choices, (change) => this.choose(change)));
  }
}
