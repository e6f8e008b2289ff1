// The replay view: a stored run, redone with a trace and played on the map.

import { get, queryString } from '../api.js';
import { h, isTyping, update } from '../dom.js';
import { count } from '../format.js';
import { mapKeys, roleLegend, zoomButtons } from '../map/controls.js';
import { FloorPlan } from '../map/floorplan.js';
import { Pen } from '../map/pen.js';
import { paintGrid, Scene } from '../map/scene.js';
import { Viewport } from '../map/viewport.js';
import { recall, remember } from '../storage.js';
import { effectLegend, paintEvents, paintJourney, paintStates } from './effects.js';
import { Inspector } from './inspector.js';
import { Playback } from './playback.js';
import { fittingSpeed, isMoving, Transport } from './transport.js';

/** @import {Query} from '../api.js' */
/** @import {Replay} from '../types.js' */

/** Real milliseconds for which an event stays in sight. */
const AFTERGLOW = 450;
const MOST_EFFECTS = 2000;

/** @type {import('../main.js').View} */
export async function showReplay(root, query, leaving) {
  const run = { dir: query.get('dir') ?? '', run: query.get('run') ?? '' };
  update(root, h('div.empty', {}, h('p', {}, 'Doing the run again, with a trace…'), h('progress')));
  /** @type {Replay} */
  const replay = await get('replay', run, leaving);
  const player = new Player(run, replay, leaving);
  root.replaceChildren(
    h('div.bar', {},
      h('h1', {}, h('a', { href: `#results?${queryString({ dir: run.dir })}` }, replay.name)),
      h('span.label', {}, replay.label), h('span.spacer'), h('span.error', {}, replay.notes.join(' ')),
      h('span.muted', {}, count(replay.overview.events, 'event'))),
    h('div.bench', {}, h('div.screen', {}, player.stage, player.transport.element), player.inspector.element));
  const left = recall('replay', { run: '', time: 0 });
  const keep = () => remember('replay', { run: run.run, time: player.playback.time });
  addEventListener('pagehide', keep, { signal: leaving });
  leaving.addEventListener('abort', keep);
  await Promise.all([
    player.transport.seek(left.run === run.run ? left.time : 0), player.inspector.list(0), player.plan.load(replay.name),
  ]);
  player.view.redraw();
  player.view.canvas.focus();
  if (left.run !== run.run && !leaving.aborted && !matchMedia('(prefers-reduced-motion)').matches) {
    await player.transport.toggle();
  }
}

class Player {
  plan = new FloorPlan();

  /** @param {Query} run @param {Replay} replay @param {AbortSignal} leaving */
  constructor(run, { layout, overview }, leaving) {
    this.layout = layout;
    this.scene = new Scene(layout);
    this.isMoving = isMoving(layout, overview);
    if (this.isMoving) {
      this.scene.devices.forEach((device) => delete device.unreachable); // it holds only at the start
    }
    this.view = new Viewport(() => this.#paint(), leaving);
    this.playback = new Playback((time) => get('replay/window', { ...run, time }, leaving));
    this.transport = new Transport(this.playback, overview, fittingSpeed(layout, overview), () => this.#onTime(), leaving);
    this.inspector = new Inspector(run, this.scene, this.transport, leaving);
    this.stage = h('div.stage', {}, this.view.canvas, zoomButtons(this.view, this.scene),
      h('div.float.legend', {}, roleLegend(this.scene), effectLegend(overview.kinds)));
    this.view.canvas.setAttribute('aria-label', 'The run on a map. Space plays, arrows step, N and P select a node.');
    this.view.onPress = (place) => {
      const device = this.scene.deviceAt(place, this.view.scale);
      return { click: () => this.inspector.select(device) };
    };
    this.view.onHover = (place) => {
      this.view.canvas.style.cursor = this.scene.deviceAt(place, this.view.scale) ? 'pointer' : '';
    };
    this.view.fit(this.scene.extent());
    addEventListener('keydown', (event) => this.#onKey(event), { signal: leaving });
  }

  #onTime() {
    this.scene.devices.forEach((device, i) => {
      const [state, start] = [this.playback.nodes.get(device.node), this.layout.devices[i]];
      [device.x, device.y] = (state && this.playback.position(state)) ?? [start.x, start.y];
    });
    this.inspector.timeChanged();
    this.view.paintNow();
  }

  #paint() {
    const { scene, playback, inspector: { device, journey } } = this;
    const pen = new Pen(this.view);
    paintGrid(pen);
    this.plan.paint(pen);
    scene.paintCoverage(pen, device ? [device] : scene.roles.get('access_point')?.devices ?? []);
    // The layout's links are those of the start, and in a large network they hide the events.
    if (scene.devices.length <= 200 && !this.isMoving) {
      scene.paintWireless(pen, 0.45);
    }
    scene.paintFixtures(pen, device);
    paintStates(pen, scene, playback);
    scene.paintDevices(pen, device);
    if (journey) {
      paintJourney(pen, scene, journey.events, playback.time);
    } else {
      const lifetime = AFTERGLOW * this.transport.speed;
      paintEvents(pen, scene, playback.recent(lifetime, MOST_EFFECTS), playback.time, lifetime);
    }
    scene.paintLabels(pen);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { transport, inspector } = this;
    const onMap = event.target === this.view.canvas || event.target === document.body;
    /** @type {Record<string, (() => unknown) | undefined>} */
    const keys = {
      ...mapKeys(this.view, this.scene, inspector.device, (device) => inspector.select(device)),
      ...onMap && {
        ' ': () => transport.toggle(),
        'ArrowLeft': () => transport.step(-1),
        'ArrowRight': () => transport.step(1),
        'ArrowDown': () => transport.shift(-1),
        'ArrowUp': () => transport.shift(1),
        'Home': () => transport.seek(0),
      },
    };
    const action = keys[event.key];
    if (action && !isTyping(event) && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  }
}
