// Sorts, filters and pages the report's table. The page holds its first rows as HTML, and all of them as JSON.

/**
 * @typedef {object} Column
 * @property {boolean} left whether it is aligned as text
 * @property {string[]} texts its distinct cells, in the order that they sort in
 * @property {number[]} cells an index into texts for each row
 * @property {number} blank the first of the texts that stand for no value
 */

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
function find(selector, type) {
  const element = document.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`the page has no ${selector}`);
  return element;
}

/** @type {unknown} */
const data = JSON.parse(find("#columns", HTMLScriptElement).text);
const columns = /** @type {Column[]} */ (data);
const body = find("tbody", HTMLTableSectionElement);
const filter = find("#filter", HTMLInputElement);
const previous = find("#previous", HTMLButtonElement);
const next = find("#next", HTMLButtonElement);
const headers = [...document.querySelectorAll("th")];
const pageSize = body.rows.length;

const sorted = columns[0].cells.map((_, row) => row);
let matching = sorted;
let start = 0;

function show() {
  const rows = matching.slice(start, start + pageSize);
  body.replaceChildren();
  for (const row of rows) {
    const line = body.insertRow();
    for (const column of columns) {
      const cell = line.insertCell();
      cell.textContent = column.texts[column.cells[row]];
      cell.classList.toggle("left", column.left);
    }
  }
  const paged = matching.length > pageSize;
  const total = `${matching.length.toLocaleString("en")} ${matching.length === 1 ? "point" : "points"}`;
  const range = `${(start + 1).toLocaleString("en")} to ${(start + rows.length).toLocaleString("en")}`;
  find("#count", HTMLElement).textContent = paged ? `${range} of ${total}` : total;
  previous.hidden = next.hidden = !paged;
  previous.disabled = start === 0;
  next.disabled = start + pageSize >= matching.length;
}

// Keeps the rows in which each word of the filter starts a cell, or a word of one.
function refresh() {
  matching = sorted;
  for (const word of filter.value.toLowerCase().split(/\s+/).filter(Boolean)) {
    const hits = columns.map((column) =>
      column.texts.map((text) => ` ${text.split(" ±")[0].toLowerCase()}`.includes(` ${word}`)),
    );
    matching = matching.filter((row) => columns.some((column, i) => hits[i][column.cells[row]]));
  }
  start = 0;
  show();
}

/**
 * The sort is stable, so ties keep the order of the column that was sorted before.
 * @param {number} index
 */
function sortBy(index) {
  const { cells, blank } = columns[index];
  const sign = headers[index].ariaSort === "ascending" ? -1 : 1;
  for (const header of headers) header.ariaSort = null;
  headers[index].ariaSort = sign > 0 ? "ascending" : "descending";
  sorted.sort((a, b) => Number(cells[a] >= blank) - Number(cells[b] >= blank) || sign * (cells[a] - cells[b]));
  refresh();
}

/** @param {number} pages */
function turn(pages) {
  start += pages * pageSize;
  show();
  find(".scroll", HTMLElement).scrollTop = 0;
}

headers.forEach((header, index) => {
  header.addEventListener("click", () => {
    sortBy(index);
  });
});
filter.addEventListener("input", refresh);
previous.addEventListener("click", () => {
  turn(-1);
});
next.addEventListener("click", () => {
  turn(1);
});
filter.hidden = sorted.length < 2;
show();
