// The replay's clock and its controls: play, pause, step, speed and the time slider.

import { h, update } from '../dom.js';
import { seconds } from '../format.js';
import { iconButton } from '../icons.js';
import { colour } from '../map/palette.js';
import { TIME } from './playback.js';

/** @import {Layout, Overview} from '../types.js' */
/** @import {Playback} from './playback.js' */

/** Simulated seconds to a real one. */
const SPEEDS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];

/** A model may log a first move for every node, to say where it starts. @param {Layout} layout @param {Overview} overview */
export function isMoving({ devices }, { kinds }) {
  return kinds.move > devices.length || devices.some(({ route }) => route);
}

/** The speed at which movement, or else single events, can be followed. @param {Layout} layout @param {Overview} overview */
export function fittingSpeed(layout, overview) {
  const eventsPerSecond = Math.max(isMoving(layout, overview) ? 3000 : 150, 10 * layout.devices.length);
  return speedFor(overview.end, Math.max(15, overview.events / eventsPerSecond));
}

/** The speed at which a stretch of time lasts at least so long. @param {number} ms @param {number} realSeconds */
export function speedFor(ms, realSeconds) {
  return SPEEDS.findLast((speed) => speed <= ms / 1000 / realSeconds) ?? SPEEDS[0];
}

export class Transport {
  element = h('div.transport');
  isPlaying = false;
  #buttons = h('div.buttons');
  #clock = h('output', { id: 'clock', 'aria-live': 'off' });
  #chart = /** @type {HTMLCanvasElement} */ (h('canvas', { width: 960, height: 64 }));
  #slider;
  #frame = 0;

  /**
   * @param {Playback} playback @param {Overview} overview @param {number} speed
   * @param {() => void} onTime @param {AbortSignal} leaving
   */
  constructor(playback, overview, speed, onTime, leaving) {
    this.playback = playback;
    this.overview = overview;
    this.onTime = onTime;
    this.speed = speed;
    this.#slider = /** @type {HTMLInputElement} */ (h('input', {
      id: 'time', type: 'range', min: 0, max: overview.end, step: 'any', value: 0, 'aria-label': 'Time',
      oninput: (event) => this.seek(event.currentTarget.valueAsNumber),
    }));
    this.element.append(this.#buttons, h('div.timeline', {}, this.#chart, this.#slider), this.#clock);
    addEventListener('themechange', () => this.#paintChart(), { signal: leaving });
    leaving.addEventListener('abort', () => cancelAnimationFrame(this.#frame));
    this.#paintChart();
    this.#render();
  }

  /** @param {number} time */
  async seek(time) {
    await this.playback.seek(Math.max(0, Math.min(time, this.overview.end)));
    this.#tell();
  }

  /** @param {1 | -1} direction */
  async step(direction) {
    this.pause();
    await this.playback.step(direction);
    this.#tell();
  }

  /** @param {1 | -1} direction */
  shift(direction) {
    this.setSpeed(SPEEDS[SPEEDS.indexOf(this.speed) + direction] ?? this.speed);
  }

  /** @param {number} speed */
  setSpeed(speed) {
    this.speed = speed;
    this.#render();
    this.#tell();
  }

  pause() {
    cancelAnimationFrame(this.#frame);
    this.isPlaying = false;
    this.#render();
    this.#tell();
  }

  async toggle() {
    if (this.isPlaying) {
      this.pause();
      return;
    }
    if (this.playback.time >= this.overview.end) {
      await this.seek(0);
    }
    this.isPlaying = true;
    this.#render();
    this.#play(performance.now());
  }

  /** @param {number} previous when the last frame began */
  #play(previous) {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame((now) => {
      const elapsed = Math.max(0, Math.min(now - previous, 100)); // a hidden tab does not play on
      this.playback.advance(Math.min(this.playback.wanted + elapsed * this.speed, this.overview.end)).catch((/** @type {unknown} */ error) => {
        this.pause();
        throw error;
      });
      if (this.playback.time >= this.overview.end) {
        this.pause();
      } else {
        this.#tell();
        this.#play(now);
      }
    });
  }

  #tell() {
    this.#slider.valueAsNumber = this.playback.wanted;
    this.#clock.textContent = seconds(this.playback.time);
    this.onTime();
  }

  #render() {
    update(this.#buttons,
      iconButton('back', 'Previous event (←)', { id: 'back', onclick: () => this.step(-1) }),
      iconButton(this.isPlaying ? 'pause' : 'play', this.isPlaying ? 'Pause (Space)' : 'Play (Space)',
        { id: 'play', class: 'icon primary', onclick: () => this.toggle() }),
      iconButton('forward', 'Next event (→)', { id: 'forward', onclick: () => this.step(1) }),
      iconButton('minus', 'Slower (↓)', { id: 'slower', onclick: () => this.shift(-1) }),
      h('output', { id: 'speed', title: 'Simulated seconds to a real one' }, `${this.speed}×`),
      iconButton('add', 'Faster (↑)', { id: 'faster', onclick: () => this.shift(1) }));
  }

  /** Shows, behind the slider, when the network is busy, loses messages and hands over. */
  #paintChart() {
    const { activity, losses, handovers, end } = this.overview;
    const { width, height } = this.#chart;
    const context = /** @type {CanvasRenderingContext2D} */ (this.#chart.getContext('2d'));
    const [busiest, stretch] = [Math.max(1, ...activity), width / activity.length];
    context.clearRect(0, 0, width, height);
    context.fillStyle = colour('link');
    activity.forEach((events, i) => context.fillRect(i * stretch, height - 10, stretch - 1, (10 - height) * Math.sqrt(events / busiest)));
    context.fillStyle = colour('red');
    losses.forEach((lost, i) => lost > 0 && context.fillRect(i * stretch, height - 7, stretch, 7));
    context.fillStyle = colour('violet');
    handovers.forEach((event) => context.fillRect(event[TIME] / end * (width - 3), 0, 3, height));
  }
}
