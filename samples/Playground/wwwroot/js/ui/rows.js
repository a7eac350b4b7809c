import { isFirst } from '../table.js';
import { h, hint } from './dom.js';
import { cell, score } from './format.js';

/**
 * A table of rows. With a colour, rows carry the numbers that mark them on a plot.
 * `extra` is one more column: its title, and a function from a row and its index to the content.
 * `isExtraFirst` puts it before the values, where a narrow screen shows it without scrolling.
 */
export function rowsTable(rows, columns, { colour, extra, isExtraFirst = false, empty = 'No rows.' } = {}) {
  if (rows.length === 0) return hint(empty);
  const shown = columns.filter(isFirst);
  const isScored = rows[0].score !== null;
  const head = h('tr', {},
    colour && h('th', {}, h('span', { class: 'unseen' }, 'Rank')),
    h('th', { class: 'number' }, 'Row'),
    isExtraFirst && h('th', {}, extra[0]),
    shown.map((column) => h('th', { class: column.kind }, column.name)),
    isScored && h('th', { class: 'number' }, 'Score'),
    extra && !isExtraFirst && h('th', {}, extra[0]));
  const body = rows.map((row, index) => h('tr', {},
    colour && h('td', { class: 'rank' }, h('span', { class: 'badge' }, index + 1)),
    h('td', { class: 'number row-number' }, row.id),
    isExtraFirst && h('td', { class: 'wrap' }, extra[1](row, index)),
    shown.map((column) => valueCell(row.cells[column.index], column)),
    isScored && h('td', { class: 'number score' }, score(row.score)),
    extra && !isExtraFirst && h('td', { class: 'wrap' }, extra[1](row, index))));
  return h('div', { class: 'scroll', tabindex: 0, style: colour && { '--colour': colour } }, h('table', {}, h('thead', {}, head), h('tbody', {}, body)));
}

function valueCell(value, column) {
  return h('td', { class: `${column.kind} ${value === null ? 'missing' : ''}`, title: column.kind === 'category' && value }, cell(value, column));
}

/** One row in a sentence. */
export const describeRow = (row, columns) => columns.map((column) => (column.isOrdered ? `${column.name} ` : '') + cell(row.cells[column.index], column)).join(', ');
