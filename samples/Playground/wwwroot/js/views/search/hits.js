import { isFirst } from '../../table.js';
import { h, hint } from '../../ui/dom.js';
import { cell, score } from '../../ui/format.js';

const excerptLength = 240;
const leadIn = 60;

/** A text with its matches marked. Of a long one, the part around the first match. */
function marked(text, ranges) {
  const betweenCharacters = (index) => (text.codePointAt(index - 1) > 0xffff ? index - 1 : index);
  const from = betweenCharacters(Math.max(0, Math.min((ranges[0]?.[0] ?? 0) - leadIn, text.length - excerptLength)));
  const to = betweenCharacters(Math.min(text.length, from + excerptLength));
  const parts = [];
  let done = from;
  for (const [start, end] of ranges.filter(([start]) => start < to)) {
    parts.push(text.slice(done, start), h('mark', {}, text.slice(start, (done = Math.min(end, to)))));
  }
  return [from > 0 && '…', parts, text.slice(done, to), to < text.length && '…'];
}

/** The rows found: the first text as a title, then the cells that matched or that a setting is about. */
export function hits(table, { rows, marks }, asked) {
  if (rows.length === 0) return hint('No rows.');
  const searched = Object.keys(marks[0]);
  const shaping = [asked.cap > 0 && asked.capOn, asked.boostWeight > 0 && asked.boost.column];
  const always = [...searched.slice(0, 3), ...asked.facets, ...shaping];
  return h('ol', { class: 'hits' }, rows.map((row, index) => {
    const matched = searched.filter((property) => marks[index][property].length > 0);
    const [title, ...details] = [...always, ...matched].filter(Boolean).filter(isFirst).map(table.find);
    const valueOf = (column) => row.cells[column.index];
    const show = (column) => marked(cell(valueOf(column)), marks[index][column.property] ?? []);
    const detail = (column) =>
      h('span', {}, h('span', { class: 'name' }, column.name), ' ', h('bdi', {}, show(column)));
    return h('li', {},
      h('p', { class: 'title' }, h('bdi', {}, show(title))),
      h('p', { class: 'hint rank' }, 'Row ', h('span', { class: 'row-number' }, row.id), ` · ${score(row.score)}`),
      h('p', { class: 'details' }, details.filter((column) => valueOf(column) !== null).map(detail)));
  }));
}
