// The shapes of what the server sends. Each is a Go type of the same name in package workbench, trace or engine.

/** @typedef {[x: number, y: number]} Point in metres, unless said otherwise */

/** @typedef {string | null | TreeList | TreeMap} Tree YAML, with scalars as they were typed */
/** @typedef {Tree[]} TreeList */
/** @typedef {{[key: string]: Tree | undefined}} TreeMap */

/**
 * @typedef {object} Edit
 * @property {'set' | 'append' | 'remove'} op
 * @property {string[]} path
 * @property {string} [value] YAML
 * @property {string[]} [from]
 */

/**
 * @typedef {object} Field
 * @property {string} name
 * @property {string} column
 * @property {string} group
 * @property {string} help
 * @property {string} kind
 * @property {string} expects
 * @property {string} unit
 * @property {string} default
 * @property {boolean} required
 * @property {boolean} namesNodes whether its whole numbers are those of nodes
 * @property {number} fewest the least length of its innermost list
 * @property {string[]} choices
 * @property {Field[]} fields of a record, or of the records in a list
 */

/** @typedef {{name: string, fields: Field[], tables: {name: string, level: string}[]}} Form */
/** @typedef {{line: number, path: string[], message: string}} Problem */

/**
 * @typedef {object} Review
 * @property {string} text
 * @property {TreeMap | null} tree
 * @property {string} model
 * @property {Problem[]} problems
 * @property {Problem[]} warnings
 * @property {number} points
 * @property {number} runs the most, if the study is adaptive
 * @property {boolean} adaptive
 * @property {number} point the one that label and values describe
 * @property {string} label
 * @property {TreeMap} values every parameter's
 * @property {Record<string, string>} defaults
 */

/**
 * @typedef {object} Device
 * @property {number} node
 * @property {string} [name]
 * @property {string[]} [roles]
 * @property {number} x
 * @property {number} y
 * @property {number} [z]
 * @property {number} [range]
 * @property {boolean} [unreachable]
 * @property {Point[]} [route]
 * @property {string} [origin]
 */

/** @typedef {{from: number, to: number, wired?: boolean, quality: number}} Link */
/** @typedef {{devices: Device[], links: Link[], walls?: number[][], omitted?: number}} Layout */

/** @typedef {{name: string, model: string, summary: string}} Entry */
/** @typedef {{folder: string, examples: Entry[], studies: Entry[], results: Entry[], models: Entry[]}} Catalog */
/** @typedef {{path: string, text: string, version: string}} StudyFile */

/**
 * @typedef {object} Progress
 * @property {'' | 'running' | 'done' | 'cancelled' | 'failed'} state empty if this server never ran it
 * @property {number} done
 * @property {number} failed
 * @property {number} total
 * @property {number} seconds
 * @property {string[]} notes
 */

/** @typedef {{text: string, bar?: [low: number, value: number, high: number]}} Cell the bar spans 0 to 1 */

/**
 * @typedef {object} Summary
 * @property {string} name
 * @property {string} model
 * @property {{name: string, help: string, shown: boolean}[]} metrics
 * @property {string[]} headers
 * @property {{point: number, label: string, cells: Cell[]}[]} rows one page of them
 * @property {number} total
 * @property {number} pageSize
 * @property {string[]} notes
 */

/** @typedef {{headers: string[], runs: {id: string, seed: string, cells: string[]}[], total: number}} RunList */
/** @typedef {{title: string, caption: string, key?: string[], notes?: string[], svg: string}} Figure */

/**
 * @typedef {[time: number, kind: string, node: number, peer: number, message: number, x: number, y: number,
 *   detail: string]} TraceEvent with the time in milliseconds, and -1 for a number that it lacks
 */

/**
 * @typedef {object} TraceWindow
 * @property {number} from
 * @property {number} until
 * @property {boolean} last
 * @property {TraceEvent[]} before
 * @property {TraceEvent[]} events
 * @property {TraceEvent[]} after
 */

/**
 * @typedef {object} Overview
 * @property {number} events
 * @property {number} end
 * @property {number[]} activity
 * @property {number[]} losses
 * @property {Record<string, number>} kinds
 * @property {TraceEvent[]} handovers
 */

/** @typedef {{name: string, label: string, layout: Layout, overview: Overview, notes: string[]}} Replay */
/** @typedef {{counts: Record<string, number>, recent: TraceEvent[]}} NodeHistory */
/** @typedef {{events: TraceEvent[], total: number}} Journey */
/** @typedef {{message: number, time: number, source: number, delivered: number, lost: number, cause: string}} Fate */

export {};
