import { decodeShades } from '../charts/palette.js';
import { Plane } from '../charts/plane.js';
import { Scatter } from '../charts/scatter.js';
import { heading } from '../page.js';
import { columnOptions } from '../table.js';
import { action, listGroup, ticks } from '../ui/controls.js';
import { card, chips, fill, h, hint, sideBySide } from '../ui/dom.js';
import { evidence } from '../ui/evidence.js';
import { count, whole } from '../ui/format.js';
import { rowsTable } from '../ui/rows.js';

export const purpose = 'Find your way through a table by clicks, without knowing which conditions to ask for.';
export const manual = 'explore';

export const defaults = (table) => ({ terms: [], columns: table.termColumns, x: table.axes[0], y: table.axes[1] });

export default function explore(page) {
  const { table } = page;
  const state = page.settings(defaults(table));
  const explorable = table.columns.filter(({ property }) => [...table.explorable, ...state.columns].includes(property));
  if (explorable.length === 0) return page.decline('Explore', 'It needs a column of numbers, dates or categories that varies, and this table has none.');

  const head = heading('Explore');
  const plane = new Plane(page);
  const scatter = new Scatter(plane, { size: 'medium' });
  const [terms, rows] = [h('div', { class: 'terms' }), h('div')];
  const [narrower, wider] = [0, 1].map(() => h('div', { tabindex: -1 }));
  const proof = evidence(table);
  const stepCount = hint();

  function showMoves(holder, moves, sign, outOf, empty) {
    const hadFocus = holder.contains(document.activeElement);
    fill(holder, moves.length === 0 ? hint(empty) : h('ul', { class: 'moves' }, moves.map((move) => {
      const onclick = () => {
        state.terms = move.terms;
        page.changed({ step: true });
      };
      return h('li', {}, h('button', { type: 'button', onclick },
        h('span', {}, move.changed.map((term) => `${sign} ${table.asTyped(term)}`).join(', ')),
        h('span', { class: 'share', style: { '--share': `${(100 * move.count) / outOf}%` } }),
        h('span', { class: 'count' }, whole(move.count))));
    })));
    if (hadFocus) (holder.querySelector('button') ?? holder).focus();
  }

  const here = page.channel('explore', (answer) => {
    head.title.textContent = answer.count === table.rowCount ? `All ${count(answer.count, 'row')}` : `${whole(answer.count)} of ${count(table.rowCount, 'row')}`;
    head.lead.textContent = answer.terms.length > 0 ? 'They share these terms. Each step below is the smallest that changes the rows.' : 'Each step below is the smallest that changes the rows, and none leads to an empty answer.';
    fill(terms, chips(answer.terms.map(table.asTyped)));
    terms.hidden = answer.terms.length === 0;
    stepCount.textContent = `by adding terms: ${count(answer.narrower.length, 'step')}`;
    showMoves(narrower, answer.narrower, '+', answer.count, 'These rows agree on every term.');
    showMoves(wider, answer.wider, '−', table.rowCount, 'This is the whole table. Narrow it first.');
    fill(rows, rowsTable(answer.rows, table.columns));
    scatter.show({ shades: decodeShades(answer.shades) });
    proof.show(answer.evidence);
  });

  const dropStrayTerms = () => { state.terms = state.terms.filter((term) => state.columns.includes(table.columnOf(term)?.property)); };
  page.start({
    controls: () => [
      listGroup('Query', 'terms', action('Start over', () => { state.terms = []; }, { id: 'start-over' })),
      listGroup('Columns that give terms', 'columns', ticks(state, 'columns', columnOptions(explorable), { then: dropStrayTerms, step: true })),
      plane.controls(),
    ],
    results: [
      head.element,
      terms,
      sideBySide(card('Narrow', stepCount, narrower), card('Widen', hint('by dropping terms'), wider), card('Where they lie', null, scatter.element)),
      card('First rows', null, rows),
      sideBySide(proof.code, proof.sql),
    ],
    refresh() {
      here.ask({ columns: state.columns, terms: state.terms });
      plane.refresh();
    },
  });
}
