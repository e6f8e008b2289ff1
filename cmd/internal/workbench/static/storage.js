// What the browser remembers. Each tab has its own memory, and a new tab starts from the latest.

/** Several workbenches may take turns at one address, so each working folder has its own keys. */
let folder = '';

/** @param {string} name */
export function useFolder(name) {
  folder = name;
}

/** @param {string} name */
export function storageKey(name) {
  return `${folder}\n${name}`;
}

/**
 * @template T
 * @param {string} name @param {T} fallback
 * @returns {T}
 */
export function recall(name, fallback) {
  const text = sessionStorage.getItem(storageKey(name)) ?? localStorage.getItem(storageKey(name));
  return text === null ? fallback : JSON.parse(text);
}

/** Reports whether there was room. @param {string} name @param {unknown} value */
export function remember(name, value) {
  const text = JSON.stringify(value);
  try {
    sessionStorage.setItem(storageKey(name), text);
    localStorage.setItem(storageKey(name), text);
    return true;
  } catch {
    return false;
  }
}
