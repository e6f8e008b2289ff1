// Reading a study's tree, and writing edits to it.

/** @import {Edit, Field, Tree, TreeMap} from '../types.js' */

/** @param {Tree | undefined} tree @returns {TreeMap} */
export function asMap(tree) {
  return tree && typeof tree === 'object' && !Array.isArray(tree) ? tree : {};
}

/** @param {Tree | undefined} tree */
export function asList(tree) {
  return Array.isArray(tree) ? tree : [];
}

/** @param {Tree | undefined} tree @param {string[]} path @returns {Tree | undefined} */
export function dig(tree, path) {
  return path.reduce((node, step) => {
    const holder = Array.isArray(node) ? node : asMap(node);
    return Object.hasOwn(holder, step) ? Reflect.get(holder, step) : undefined;
  }, tree);
}

/** The key under which a map holds a field, which may end in its unit. @param {Tree | undefined} map @param {Field} field */
export function keyOf(map, field) {
  return Object.hasOwn(asMap(map), field.column) ? field.column : field.name;
}

/** Writes a value as it would be typed into a box. @param {Tree | undefined} tree @returns {string} */
export function show(tree) {
  if (Array.isArray(tree)) {
    return `[${showItems(tree)}]`;
  }
  if (tree && typeof tree === 'object') {
    return `{${Object.entries(tree).map(([key, value]) => `${showInside(key)}: ${showInside(value)}`).join(', ')}}`;
  }
  return tree ?? '';
}

/** @param {Tree[]} list */
export function showItems(list) {
  return list.map(showInside).join(', ');
}

/** @param {Tree | undefined} tree */
function showInside(tree) {
  return typeof tree === 'string' && !/^-?[\w./(][\w./()%+* -]*$/.test(tree) ? JSON.stringify(tree) : show(tree);
}

/** @param {string[]} path @param {unknown} value @returns {Edit} */
export function set(path, value) {
  return { op: 'set', path, value: JSON.stringify(value) };
}

/** @param {string[]} path @param {unknown[]} items @returns {Edit} */
export function append(path, items) {
  return { op: 'append', path, value: JSON.stringify(items) };
}

/** @param {string[]} path @returns {Edit} */
export function remove(path) {
  return { op: 'remove', path };
}

/** The edit for what was typed into a box. An empty box means the default. @param {string[]} path @param {string} kind @param {string} typed @returns {Edit} */
export function setTyped(path, kind, typed) {
  const text = typed.trim();
  if (text === '') {
    return remove(path);
  }
  if (/^[[{]/.test(text) && !['text', 'expression', 'file'].includes(kind)) {
    return { op: 'set', path, value: text };
  }
  const isList = kind === 'list' || kind === 'one_of' && text.includes(',');
  return isList ? { op: 'set', path, value: `[${text}]` } : set(path, text);
}
