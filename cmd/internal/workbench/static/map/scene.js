// A network on the map: the layers that the editor and the replay share.

import { length } from '../format.js';
import { byRole } from './palette.js';

/** @import {Device, Layout, Point} from '../types.js' */
/** @import {Pen} from './pen.js' */

/** More links than this are a grey blur, and slow; only those of the selected device are drawn. */
const MOST_LINKS = 12000;
/** More than this would hold up a drag, so they rest until it ends. */
const MOST_DRAGGED_LINKS = 3000;
/** More routes than this are a tangle; only that of the selected device is drawn. */
const MOST_ROUTES = 30;

export class Scene {
  /** The devices are copies, for a drag or a replay to move. @param {Layout} layout */
  constructor(layout) {
    this.devices = layout.devices.map((device) => ({ ...device }));
    this.byNode = new Map(this.devices.map((device) => [device.node, device]));
    this.roles = byRole(this.devices);
    this.walls = layout.walls ?? [];
    this.links = layout.links.flatMap(({ from, to, wired, quality }) => {
      const [a, b] = [this.byNode.get(from), this.byNode.get(to)];
      return a && b ? [{ a, b, wired, quality }] : [];
    });
    this.isDense = this.links.length > MOST_LINKS;
    const [xs, ys] = [this.devices.map(({ x }) => x), this.devices.map(({ y }) => y)];
    const [wide, high] = [spread(xs), spread(ys)];
    /** Roughly the metres between neighbours, which decide how large a device is drawn. */
    this.spacing = Math.max(Math.sqrt(wide * high / xs.length), Math.max(wide, high) / xs.length) || 100;
  }

  /** What a view of the whole must hold. @returns {Point[]} */
  extent() {
    /** @type {Point[]} */
    const ends = this.walls.flatMap(([x1, y1, x2, y2]) => /** @type {Point[]} */ ([[x1, y1], [x2, y2]]));
    return ends.concat(this.devices.flatMap(({ x, y, route }) => [/** @type {Point} */ ([x, y]), ...route ?? []]));
  }

  /** A plain device's radius in pixels. @param {number} scale */
  radius(scale) {
    return Math.max(2, Math.min(7.5, this.spacing * scale / 5));
  }

  /** @param {Point} place @param {number} scale */
  deviceAt([x, y], scale) {
    let [nearest, reach] = [/** @type {Device | undefined} */ (undefined), (this.radius(scale) + 7) / scale];
    for (const device of this.devices) {
      const distance = Math.hypot(device.x - x, device.y - y);
      if (distance <= reach) {
        [nearest, reach] = [device, distance];
      }
    }
    return nearest;
  }

  /** @param {Pen} pen @param {Device[]} devices */
  paintCoverage(pen, devices) {
    const ranged = devices.filter(({ range }) => range);
    const isFew = ranged.length <= 100; // many translucent discs cost more than a frame has
    for (const device of ranged) {
      pen.use('blue', { alpha: 0.3 });
      const context = pen.outline('circle', device, (device.range ?? 0) * pen.view.scale);
      context.stroke();
      if (isFew) {
        context.globalAlpha = ranged.length > 8 ? 0.03 : 0.07;
        context.fill();
      }
    }
  }

  /** Wireless links fade with their quality and their number. @param {Pen} pen @param {number} strength from 0 to 1 */
  paintWireless(pen, strength) {
    const crowding = Math.max(1, Math.sqrt(this.links.length / this.devices.length / 3));
    pen.use('link');
    for (const { a, b, wired, quality } of this.isDense || pen.view.isDragging && this.links.length > MOST_DRAGGED_LINKS ? [] : this.links) {
      if (!wired && (pen.shows(a) || pen.shows(b))) {
        pen.context.globalAlpha = strength / crowding * (0.15 + 0.85 * quality);
        pen.line(a, b);
      }
    }
  }

  /** Paints wires, walls and routes. @param {Pen} pen @param {Device} [selected] */
  paintFixtures(pen, selected) {
    pen.use('violet', { alpha: 0.7, width: 2.5 });
    this.links.filter(({ wired }) => wired).forEach(({ a, b }) => pen.line(a, b));
    pen.use('wall', { width: 4 });
    this.walls.forEach(([x1, y1, x2, y2]) => pen.path([[x1, y1], [x2, y2]]));
    const moving = this.devices.filter(({ route }) => route);
    pen.use('teal', { alpha: 0.8, width: 1.5, dash: [5, 4] });
    (moving.length > MOST_ROUTES ? [selected] : moving).forEach((device) => pen.path(device?.route ?? []));
  }

  /** @param {Pen} pen @param {Device} device */
  paintLinksOf(pen, device) {
    pen.use('accent', { width: 1.5 });
    this.links.filter(({ a, b, wired }) => !wired && (a === device || b === device)).forEach(({ a, b }) => pen.line(a, b));
  }

  /** @param {Pen} pen @param {Device} [selected] */
  paintDevices(pen, selected) {
    const radius = this.radius(pen.view.scale);
    for (const { look, devices } of this.roles.values()) {
      pen.use(look.colour);
      for (const device of devices) {
        if (pen.shows(device)) {
          pen.outline(look.shape, device, radius * look.size).fill();
        }
      }
    }
    pen.use('red', { width: 2, dash: [3, 2.5] });
    this.devices.filter((device) => device.unreachable && pen.shows(device))
      .forEach((device) => pen.outline('circle', device, radius * 1.5 + 3).stroke());
    if (selected) {
      pen.use('text', { width: 2 });
      pen.outline('circle', selected, radius * 1.5 + 6).stroke();
    }
  }

  /** Names the devices, if there is room. @param {Pen} pen */
  paintLabels(pen) {
    const [radius, visible] = [this.radius(pen.view.scale), this.devices.filter((device) => pen.shows(device))];
    if (this.spacing * pen.view.scale > 36 && visible.length <= 300) {
      pen.use('muted');
      visible.forEach((device) => pen.label(device.name ?? String(device.node), device, radius + 3));
    }
  }
}

/** @param {number[]} values */
function spread(values) {
  return values.reduce((a, b) => Math.max(a, b), -Infinity) - values.reduce((a, b) => Math.min(a, b), Infinity);
}

/** Clears the map, and rules it in metres. @param {Pen} pen */
export function paintGrid(pen) {
  const { context, view } = pen;
  const step = view.step(60);
  const [[left, top], [right, bottom]] = [view.place(0, 0), view.place(view.width, view.height)];
  const ticks = (/** @type {number} */ low, /** @type {number} */ high) =>
    Array.from({ length: Math.ceil((high - low) / step) }, (_, i) => (Math.ceil(low / step) + i) * step);
  const [xs, ys] = [ticks(left, right), ticks(bottom, top)];
  pen.use('paper');
  context.fillRect(0, 0, view.width, view.height);
  pen.use('grid');
  xs.forEach((x) => context.fillRect(Math.round(view.px(x)), 0, 1, view.height));
  ys.forEach((y) => context.fillRect(0, Math.round(view.py(y)), view.width, 1));
  pen.use('muted', { alpha: 0.9 });
  context.font = '11px system-ui, sans-serif';
  context.textAlign = 'left';
  xs.forEach((x) => view.px(x) > 40 && view.px(x) < view.width - 44 && context.fillText(`${length(x)} m`, view.px(x) + 4, view.height - 6));
  ys.forEach((y) => view.py(y) > 68 && view.py(y) < view.height - 20 && context.fillText(`${length(y)} m`, 5, view.py(y) - 4));
}
