import { isFirst } from '../../table.js';
import { h, hint } from '../../ui/dom.js';
import { cell, score } from '../../ui/format.js';

/** A text's snippet, with its matches marked. */
function marked(text, ranges = [], [from, to] = [0, text.length]) {
  const parts = [];
  let done = from;
  for (const [start, end] of ranges.filter(([start, end]) => start >= from && end <= to)) {
    parts.push(text.slice(done, start), h('mark', {}, text.slice(start, (done = end))));
  }
  return [from > 0 && '…', parts, text.slice(done, to), to < text.length && '…'];
}

/** The rows found: a title, then the first texts, and the cells that matched or that a setting is about. */
export function hits(table, { rows, marks, snippets }, asked, titleColumn) {
  if (rows.length === 0) return hint('No rows.');
  const searched = Object.keys(marks[0]);
  const shaping = [asked.cap > 0 && asked.capOn, asked.boostWeight > 0 && asked.boost.column];
  return h('ol', { class: 'hits' }, rows.map((row, index) => {
    const valueOf = (column) => row.cells[column.index];
    const hasValue = (column) => valueOf(column) !== null;
    const matched = searched.filter((property) => marks[index][property].length > 0);
    const always = [titleColumn, ...searched.filter((property) => hasValue(table.find(property))).slice(0, 3), ...asked.facets, ...shaping];
    const [title, ...details] = [...always, ...matched].map(table.find).filter(isFirst).filter(hasValue);
    const show = (column) => marked(cell(valueOf(column), column), marks[index][column.property], snippets[index][column.property]);
    const detail = (column) =>
      h('span', {}, h('span', { class: 'name' }, column.name), ' ', h('bdi', {}, show(column)));
    return h('li', {},
      h('p', { class: 'title' }, h('bdi', {}, title ? show(title) : '–')),
      h('p', { class: 'hint rank' }, 'Row ', h('span', { class: 'row-number' }, row.id), ` · ${score(row.score)}`),
      h('p', { class: 'details' }, details.map(detail)));
  }));
}
