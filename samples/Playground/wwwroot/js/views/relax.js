import { decodeShades, ramp, series } from '../charts/palette.js';
import { Plane } from '../charts/plane.js';
import { Scatter } from '../charts/scatter.js';
import { heading } from '../page.js';
import { columnOptions, isFirst } from '../table.js';
import { action, fraction, group, inline, kSlider, listGroup, remover, select, slider, tick, valueBox } from '../ui/controls.js';
import { card, chips, fill, h, sideBySide } from '../ui/dom.js';
import { evidence } from '../ui/evidence.js';
import { count, duration, whole } from '../ui/format.js';
import { rowsTable } from '../ui/rows.js';

const operatorsFor = (column) => (column?.isOrdered ? ['<', '≤', '=', '≠', '≥', '>'] : ['=', '≠']).map((operator) => [operator, operator]);

/** A demanding wish on a column. Those on numbers pull high and low in turn, so that a few of them leave no rows. */
function wishOn(column, turn = 0) {
  const [operator, value] = column.isOrdered ? [['≥', column.thirds[1]], ['≤', column.thirds[0]]][turn % 2] : ['=', column.kind === 'flag' ? 'yes' : column.commonest[0]];
  return { column: column.property, operator, value: value ?? '', ticked: true };
}

/** How far a row is from a condition's bound: 15,000 over, 3 days early. */
function distance({ difference, days }) {
  const gap = difference ?? days;
  if (!gap) return gap === 0 ? 'on the bound' : 'no value';
  return difference === null
    ? `${duration(Math.abs(gap))} ${gap > 0 ? 'late' : 'early'}`
    : `${whole(+Math.abs(gap).toPrecision(10))} ${gap > 0 ? 'over' : 'under'}`;
}

export const purpose = 'When too few rows meet every condition, get the nearest misses and how far each is off.';
export const manual = 'relax';

const suggestedIn = (table) =>
  [...table.measures.slice(0, 3), ...table.categories.slice(0, 2), ...table.columns.filter((column) => column.kind === 'flag'), ...table.measures, ...table.columns]
    .filter((column, index, all) => isFirst(column, index, all) && column.distinct > 0 && !column.isIdentifier);

export const defaults = (table) => ({
  wishes: suggestedIn(table).slice(0, 6).map((column, turn) => ({ ...wishOn(column, turn), ticked: turn < 5 })),
  k: 8, diversity: 0.5, extraMisses: 0, method: 'auto', x: table.axes[0], y: table.axes[1], allColumns: false,
});

export default function relax(page) {
  const { table, shared } = page;
  const state = page.settings(defaults(table));
  const head = heading('Near misses');
  const plane = new Plane(page);
  const scatter = new Scatter(plane, { size: 'medium' });
  const rows = h('div');
  const proof = evidence(table);
  const { colour } = series(1);
  let last;

  const answers = page.channel('relax', (answer, asked) => {
    const wishes = asked.wishes.filter((wish) => wish.ticked);
    const all = ['the condition', 'both conditions'][answer.asked - 1] ?? `all ${answer.asked} conditions`;
    last = { ...answer, wishes };
    head.title.textContent = answer.matches === 0 ? `No row meets ${all}` : `${count(answer.matches, 'row')} ${answer.matches === 1 ? 'meets' : 'meet'} ${all}`;
    head.lead.textContent = answer.unmet.some((unmet) => unmet.length > 0)
      ? 'Relax fills the places left with the nearest misses, and says what each gives up.'
      : answer.matches < Math.min(asked.k, table.rowCount) ? 'No other row meets even one condition. Loosen one, or add another.'
      : 'Tick more conditions, or tighten one, until too few rows match.';
    scatter.show({ shades: decodeShades(answer.shades), picks: { rows: answer.rows, colour } });
    proof.show(answer.evidence);
    draw();
  });

  function draw() {
    if (!last) return;
    fill(rows, rowsTable(last.rows, state.allColumns ? table.columns : last.wishes.map((wish) => table.find(wish.column)), {
      colour, empty: 'No row meets even one condition.',
      extra: ['Gives up', (_, i) =>
        (last.unmet[i].length > 0 ? givenUp(last.unmet[i], last.misses[i]) : chips(['nothing']))],
      isExtraFirst: true,
    }));
  }

  function givenUp(unmet, misses) {
    return h('ul', { class: 'misses' }, unmet.map((condition) => h('li', {},
      h('span', { class: 'chip lost' }, table.asTyped(condition)),
      misses.filter((miss) => miss.condition === condition)
        .map((miss) => h('span', { class: 'by' }, distance(miss))))));
  }

  function wishControls(wish, index) {
    const options = { path: `wishes[${index}]`, bare: true };
    const column = table.find(wish.column);
    const then = () => Object.assign(wish, wishOn(table.find(wish.column)));
    return h('fieldset', { class: 'condition', 'aria-label': `Condition ${index + 1}` },
      inline(
        tick(`Ask for condition ${index + 1}`, wish, 'ticked', options),
        select('Column', wish, 'column', columnOptions(table.columns), { ...options, then, rebuild: true }),
        remover(`condition ${index + 1}`, state.wishes, index)),
      inline(select('Comparison', wish, 'operator', operatorsFor(column), { ...options, class: 'narrow' }), valueBox('Value', wish, 'value', column, options)));
  }

  const unused = () => suggestedIn(table).find((column) => !state.wishes.some((wish) => wish.column === column.property)) ?? table.columns[0];
  page.start({
    controls: () => [
      listGroup('Conditions', 'wishes', state.wishes.map(wishControls), action('Add a condition', () => state.wishes.push(wishOn(unused())), { id: 'add' })),
      group('Selection',
        kSlider(state),
        slider('Diversity', state, 'diversity', fraction),
        slider('Extra misses allowed', state, 'extraMisses', [0, 5, 1]),
        select('Method', state, 'method', [['auto', 'Auto'], ['greedy', 'Greedy'], ['relaxedQueries', 'Relaxed queries'], ['relaxedQueriesByCardinality', 'Relaxed, by count']])),
      plane.controls(),
    ],
    results: [
      head.element,
      card('Answers', null, rows),
      card('Where they lie', ramp('Share of conditions met'), scatter.element),
      sideBySide(proof.code, proof.sql),
    ],
    refresh() {
      const { x, y, allColumns, ...settings } = state;
      if (!answers.ask({ ...settings, similarity: shared.similarity })) draw();
      plane.refresh();
    },
  });
}
