// Calls to the server.

/** A Refusal is an error that the server explained. */
export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @typedef {Record<string, string | number>} Query */

/** @param {Query} query */
export function queryString(query) {
  return new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)])).toString();
}

/**
 * @template Reply
 * @param {string} path @param {Query} [query] @param {AbortSignal} [signal]
 * @returns {Promise<Reply>}
 */
export function get(path, query = {}, signal) {
  return call(`${path}?${queryString(query)}`, { signal });
}

/**
 * @template Reply
 * @param {string} path @param {object} body @param {AbortSignal} [signal]
 * @returns {Promise<Reply>}
 */
export function post(path, body, signal) {
  const headers = { 'Content-Type': 'application/json' };
  return call(path, { method: 'POST', headers, body: JSON.stringify(body), signal });
}

/**
 * @template Reply
 * @param {string} path @param {RequestInit} request
 * @returns {Promise<Reply>}
 */
async function call(path, request) {
  const response = await fetch(`api/${path}`, request).catch((/** @type {unknown} */ error) => {
    throw request.signal?.aborted ? error : new Error('The server does not answer. Is airsweep serve still running?');
  });
  if (!response.ok) {
    throw new Refusal(response.status, (await response.text()).trim());
  }
  return response.json();
}
