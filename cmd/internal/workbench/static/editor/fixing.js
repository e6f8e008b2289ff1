// The map shows one point of a sweep, and its edits go to the parameters that all points share.

import { toast } from '../notices.js';
import { pathIn, setElsewhere } from './parameters.js';
import { asList, remove, set } from './tree.js';

/** @import {Edit, Field} from '../types.js' */
/** @import {Draft} from './draft.js' */

/** @param {Draft} draft @param {Field} field */
function refuseIfElsewhere(draft, field) {
  const section = setElsewhere(draft, field);
  if (section) {
    throw new Error(`${field.name} is set under ${section}, so change it in the Text tab.`);
  }
}

/** @param {Draft} draft @param {Field} field @returns {Edit[]} */
function unsweep(draft, field) {
  const axis = pathIn(draft, 'sweep', field);
  if (draft.at(...axis) === undefined) {
    return [];
  }
  toast(`${field.name} is no longer swept, since the map now decides it. Undo brings the axis back.`);
  return [remove(axis)];
}

/** Gives a parameter one value at every point. @param {Draft} draft @param {Field} field @param {unknown} value */
export function fix(draft, field, value) {
  refuseIfElsewhere(draft, field);
  return [...unsweep(draft, field), set(pathIn(draft, 'parameters', field), value)];
}

/** Takes a parameter out of the study. @param {Draft} draft @param {Field} field */
export function unset(draft, field) {
  refuseIfElsewhere(draft, field);
  return [...unsweep(draft, field), remove(pathIn(draft, 'parameters', field))];
}

/**
 * Makes a list parameter stand in the text, where its items can be edited one by one.
 * @param {Draft} draft @param {Field} field
 * @returns {{path: string[], edits: Edit[]}}
 */
export function fixList(draft, field) {
  const path = pathIn(draft, 'parameters', field);
  refuseIfElsewhere(draft, field);
  return { path, edits: Array.isArray(draft.at(...path)) ? [] : fix(draft, field, asList(draft.review.values[field.name])) };
}
