// The editor's map: what is selected, which tool is in hand, and painting it all.

import { h, update } from '../dom.js';
import { count, length } from '../format.js';
import { mapKeys, roleLegend, zoomButtons } from '../map/controls.js';
import { FloorPlan } from '../map/floorplan.js';
import { Pen } from '../map/pen.js';
import { paintGrid, Scene } from '../map/scene.js';
import { Viewport } from '../map/viewport.js';
import { originOf } from './entries.js';
import { deviceControls, pointPicker, toolbar } from './overlays.js';
import { placementOf } from './placement.js';
import { TOOLS } from './tools.js';
import { show } from './tree.js';

/** @import {Device, Point} from '../types.js' */
/** @import {Draft} from './draft.js' */
/** @import {Panel} from './panel.js' */
/** @import {Tool} from './tools.js' */

/** @type {Record<string, Point | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export class MapEditor {
  scene = new Scene({ devices: [], links: [] });
  tool = TOOLS[0];
  /** Of the device that the add tool makes. */
  kind = '';
  layers = { links: true, coverage: false };
  /** @type {Device | undefined} */
  selected;
  /** Those of the selected device. @type {Point[]} */
  waypoints = [];
  /** Where devices have been put that the server has yet to hear of. @type {Map<number, Point>} */
  #held = new Map();
  #plan = new FloorPlan();
  #overlays = h('div');
  #footer = h('div.footer');
  /** Whether the next layout comes of an edit on the map, which must not move the view. */
  #isTouched = false;

  /** @param {Draft} draft @param {Panel} panel @param {AbortSignal} leaving */
  constructor(draft, panel, leaving) {
    this.draft = draft;
    this.panel = panel;
    this.view = new Viewport(() => this.#paint(), leaving);
    const { canvas } = this.view;
    this.element = h('div.screen', {}, h('div.stage', {}, canvas, this.#overlays), this.#footer);
    canvas.setAttribute('aria-label', 'The network on a map. N and P select a device, arrows move it, and Delete removes it.');
    canvas.addEventListener('keydown', (event) => this.#onKey(event));
    this.view.onPress = (at) => {
      this.#isTouched = true;
      return this.tool.press(this, at);
    };
    this.view.onHover = (at) => {
      canvas.style.cursor = this.tool !== TOOLS[0] ? 'crosshair' : this.scene.deviceAt(at, this.view.scale) ? 'move' : '';
    };
    panel.element.addEventListener('change', () => {
      this.#isTouched = false;
    });
    draft.addEventListener('layout', () => this.#adoptLayout(), { signal: leaving });
  }

  /** Rounds a place to a step that suits the zoom. @param {Point} place @returns {Point} */
  snap([x, y]) {
    const step = this.view.step(2);
    return [Number(length(Math.round(x / step) * step)), Number(length(Math.round(y / step) * step))];
  }

  /** @param {Device} [device] */
  select(device) {
    const origin = device && originOf(this.draft, device);
    this.selected = device;
    if (origin) {
      this.panel.showEntry(origin.list, origin.index);
    }
    if (device && !new Pen(this.view).shows(device, 0)) {
      this.view.pan(device.x - this.view.centre[0], device.y - this.view.centre[1]);
    }
    this.#render();
  }

  /** Shows a device at a place, whatever layouts arrive meanwhile. @param {number} node @param {Point} place */
  hold(node, place) {
    this.#held.set(node, place);
    Object.assign(this.scene.byNode.get(node) ?? {}, { x: place[0], y: place[1] });
    this.view.redraw();
  }

  /** @param {Device} device @param {Point} to */
  move(device, to) {
    this.#isTouched = true;
    this.hold(device.node, to);
    return this.draft.editMap(() => {
      if (this.#held.get(device.node) !== to) {
        return []; // a later move is waiting, as when a key is held down
      }
      this.#held.delete(device.node);
      return placementOf(this.draft).move(device, to);
    });
  }

  /** @param {Device} device */
  remove(device) {
    this.#isTouched = true;
    this.select();
    return this.draft.editMap(() => placementOf(this.draft).remove(device));
  }

  /** @param {Tool} tool */
  use(tool) {
    this.tool = tool;
    this.#render();
  }

  /** @param {'links' | 'coverage'} layer */
  toggleLayer(layer) {
    this.layers[layer] = !this.layers[layer];
    this.#render();
  }

  async choosePlan() {
    await this.#plan.choose(Math.round(this.view.width / this.view.scale * 0.8));
    this.view.redraw();
  }

  #adoptLayout() {
    const { kinds } = placementOf(this.draft);
    this.scene = new Scene(this.draft.layout);
    this.#held.forEach((place, node) => this.hold(node, place));
    this.selected &&= this.scene.byNode.get(this.selected.node);
    this.kind = kinds.includes(this.kind) ? this.kind : kinds[0];
    if (!this.#isTouched) {
      this.view.fit(this.scene.extent());
    }
    this.view.canvas.dataset.devices = String(this.scene.devices.length);
    this.#render();
    const name = show(this.draft.at('name')) || this.draft.kept.path.replace(/^.*\/|\.\w+$/g, '');
    void this.#plan.load(name).then(() => this.view.redraw());
  }

  #render() {
    const { draft, scene, selected } = this;
    const hint = draft.layoutProblem || this.tool.hint
      || (scene.isDense ? `With ${count(scene.links.length + (draft.layout.omitted ?? 0), 'link')}, only those of the selected device are drawn.` : '');
    this.waypoints = (selected && placementOf(draft).waypoints(selected)) ?? [];
    update(this.#overlays,
      toolbar(this), zoomButtons(this.view, scene), h('div.float.legend', {}, roleLegend(scene)),
      h(draft.layoutProblem ? 'p.float.hint.error' : 'p.float.hint', { hidden: !hint }, hint));
    update(this.#footer, selected ? deviceControls(this, selected) : pointPicker(draft));
    this.view.redraw();
  }

  #paint() {
    const { scene, selected, waypoints } = this;
    const pen = new Pen(this.view);
    paintGrid(pen);
    this.#plan.paint(pen);
    scene.paintCoverage(pen, this.layers.coverage ? scene.devices : selected ? [selected] : []);
    if (this.layers.links) {
      scene.paintWireless(pen, 1);
    }
    scene.paintFixtures(pen, selected);
    if (selected) {
      scene.paintLinksOf(pen, selected);
      pen.use('teal', { width: 2 });
      pen.path([[selected.x, selected.y], ...waypoints]);
      waypoints.forEach(([x, y]) => pen.outline('square', { x, y }, 4).fill());
    }
    scene.paintDevices(pen, selected);
    scene.paintLabels(pen);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { selected, view } = this;
    const tool = TOOLS.find(({ key, suits }) => key === event.key && suits(this.draft));
    const arrow = ARROWS[event.key];
    const step = view.step(event.shiftKey || !selected ? 60 : 6);
    /** @type {Record<string, (() => unknown) | undefined>} */
    const keys = {
      ...mapKeys(view, this.scene, selected, (device) => this.select(device)),
      ...tool && { [tool.key]: () => this.use(tool) },
      ...this.tool !== TOOLS[0] && { Escape: () => this.use(TOOLS[0]), Enter: () => this.tool.press(this, view.centre).click?.() },
      ...selected && { Delete: () => this.remove(selected), Backspace: () => this.remove(selected) },
      ...arrow && {
        [event.key]: () => (selected
          ? this.move(selected, [selected.x + arrow[0] * step, selected.y + arrow[1] * step])
          : view.pan(arrow[0] * step, arrow[1] * step)),
      },
    };
    const action = keys[event.key];
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      this.#isTouched = true;
      action();
    }
  }
}
