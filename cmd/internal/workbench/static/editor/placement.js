// What a change on the map means for the study. Models place devices in one of two ways: by a list of
// positions, in which a node's number is its place, or by lists of records that each have a position.

import { NumberedPlacement } from './numbered.js';
import { RecordPlacement } from './entries.js';

/** @import {Device, Edit, Point} from '../types.js' */
/** @import {Draft} from './draft.js' */

/**
 * @typedef {object} Placement
 * @property {string[]} kinds of device that can be added
 * @property {(device: Device, to: Point) => Edit[]} move
 * @property {(kind: string, places: Point[]) => Edit[]} add
 * @property {(device: Device) => Edit[]} remove
 * @property {(device: Device) => Point[] | null} waypoints null if it cannot have any
 * @property {(device: Device, corners: Point[]) => Edit[]} route
 */

/** @param {Draft} draft @returns {Placement} */
export function placementOf(draft) {
  return draft.field('positions') ? new NumberedPlacement(draft) : new RecordPlacement(draft);
}
