import { decodeShades, gold, legend, plain, ramp, series } from '../charts/palette.js';
import { Plane } from '../charts/plane.js';
import { Scatter } from '../charts/scatter.js';
import { heading } from '../page.js';
import { action, fraction, group, inline, kSlider, listGroup, remover, select, slider } from '../ui/controls.js';
import { card, chips, fill, h, hint, sideBySide } from '../ui/dom.js';
import { evidence } from '../ui/evidence.js';
import { count } from '../ui/format.js';
import { rowsTable } from '../ui/rows.js';

const covering = series(1).colour;
const isCovered = (example, selection) => selection.covers.some((covers) => covers.includes(example.id));

export const purpose = 'Find more rows like some examples, and see that each example is represented.';
export const manual = 'by-example';

export const defaults = (table) => ({
  examples: (table.measures[0]?.specimens ?? [0]).map((index) => index * table.stride + 1), counterExamples: [], addsCounter: false,
  onPlane: table.axes.every((axis) => table.find(axis)?.isOrdered), scoring: 'choquet', alpha: 0, k: 6, eta: 0.9, plotted: 'covering',
  x: table.axes[0], y: table.axes[1], allColumns: false,
});

export default function example(page) {
  const { table, shared } = page;
  const state = page.settings(defaults(table));
  const head = heading('More like these');
  const plane = new Plane(page);
  const onPick = (row, isShifted) => {
    toggle(row, state.addsCounter !== isShifted);
    page.changed({ rebuild: true, step: true });
  };
  const scatter = new Scatter(plane, { size: 'tall', onPick });
  const [coverage, topRows, coveringRows, key] = [h('div'), h('div'), h('div'), h('div')];
  const scale = h('div', { class: 'at-end' });
  const proof = evidence(table);
  let last, heat;

  /** Takes a row out of the lists if it is in one, and adds it to one otherwise. */
  function toggle(row, asCounter) {
    const holder = [state.examples, state.counterExamples].find((list) => list.includes(row));
    if (holder) holder.splice(holder.indexOf(row), 1);
    else (asCounter ? state.counterExamples : state.examples).push(row);
  }

  const picks = page.channel('example', (answer, asked) => {
    last = { ...answer, asked };
    proof.show(answer.evidence);
    draw();
  });
  const heatMap = page.channel('heat', ({ grid, shades }, asked) => {
    // Scores often fill a narrow band, so the ramp spans just that band.
    const scores = decodeShades(grid?.cells ?? shades);
    const lowest = scores.reduce((a, b) => Math.min(a, Math.max(b, 1)), 254);
    const highest = scores.reduce((a, b) => Math.max(a, b), lowest + 1);
    const stretched = scores.map((shade) => shade && 1 + ((shade - lowest) * 254) / (highest - lowest));
    heat = grid ? { grid: { ...grid, cells: stretched, axes: asked.plane } } : { shades: stretched };
    fill(scale, ramp('Score', ...[lowest, highest].map((shade) => ((shade - 1) / 254).toFixed(2))));
    draw();
  });

  function draw() {
    if (!last || state.examples.length === 0) {
      head.lead.textContent = 'Click a point, or add a row by its number.';
      [coverage, topRows, coveringRows, key, scale].forEach((part) => fill(part));
      return scatter.show({});
    }
    const { examples, counterExamples, topK, asked } = last;
    const columns = state.allColumns ? table.columns : asked.plane?.map(table.find) ?? table.headline;
    const covered = (selection) => examples.filter((row) => isCovered(row, selection)).length;
    const verdict = (name, row, selection) => (isCovered(row, selection) ? chips([`✓ ${name}`]) : chips([`✕ ${name}`], 'lost'));
    const results = (selection, colour) => rowsTable(selection.rows, columns, {
      colour, empty: 'No row scores enough. Lower alpha.', extra: ['Covers', (_, i) => chips(selection.covers[i].map((id) => `row ${id}`))],
    });
    head.lead.textContent = `The plain top-k covers ${covered(topK)} of ${count(examples.length, 'example')}; CoverExamples covers ${covered(last.covering)}. `
      + `A row covers an example when their similarity is at least ${asked.eta}.`;
    fill(coverage, rowsTable(examples, columns, {
      extra: ['Covered by', (row) => h('div', { class: 'chips' }, verdict('top-k', row, topK), verdict('CoverExamples', row, last.covering))],
    }));
    fill(topRows, results(topK, plain));
    fill(coveringRows, results(last.covering, covering));
    const [shown, colour, name] = state.plotted === 'topK' ? [topK, plain, 'the plain top-k'] : [last.covering, covering, 'CoverExamples'];
    fill(key, legend(['star', gold, 'example'], ['cross', '#fff', 'counter-example'], ['circle', colour, `picks of ${name}`]));
    scatter.show({
      ...heat,
      picks: { rows: shown.rows, colour },
      landmarks: [
        ...examples.map((row) => ({ row, shape: 'star', colour: gold, label: `row ${row.id}${isCovered(row, shown) ? '' : ', not covered'}` })),
        ...counterExamples.map((row) => ({ row, shape: 'cross', colour: '#fff', label: `row ${row.id}` }))],
    });
  }

  function rowList(legendText, list, asCounter) {
    const noun = asCounter ? 'counter-example' : 'example';
    const box = h('input', { id: list, type: 'number', placeholder: 'Row number', 'aria-label': `Row number of a new ${noun}` });
    const add = action('Add', () => {
      if (Number.isInteger(box.valueAsNumber) && !state[list].includes(box.valueAsNumber)) state[list].push(box.valueAsNumber);
    }, { id: `add-${list}`, 'aria-label': `Add the ${noun}` });
    box.addEventListener('keydown', (event) => event.key === 'Enter' && add.click());
    return listGroup(legendText, list,
      state[list].length > 0 && h('ul', { class: 'chips' }, state[list].map((row, i) => h('li', { class: 'chip' }, `row ${row}`, remover(`row ${row}`, state[list], i)))),
      inline(box, add));
  }

  page.start({
    controls: () => [
      rowList('Examples', 'examples', false),
      rowList('Counter-examples', 'counterExamples', true),
      group('Matching',
        select('A click adds', state, 'addsCounter', [[false, 'An example'], [true, 'A counter-example']]),
        select('Compare on', state, 'onPlane', [[true, 'Plotted columns'], [false, 'All columns']]),
        select('Scoring', state, 'scoring', [['choquet', 'Choquet'], ['closest', 'Closest example']]),
        slider('Alpha: least score', state, 'alpha', fraction)),
      group('Selection',
        kSlider(state),
        slider('Eta: alike enough to cover', state, 'eta', fraction),
        select('Plot picks of', state, 'plotted', [['covering', 'CoverExamples'], ['topK', 'The plain top-k']])),
      plane.controls(),
    ],
    results: [
      head.element,
      card('Score', [hint('Click a point to add or remove it. Shift-click adds the other kind.'), scale], key, scatter.element),
      card('Examples', null, coverage),
      sideBySide(card('Plain top-k', null, topRows), card('CoverExamples', null, coveringRows)),
      sideBySide(proof.code, proof.sql),
    ],
    refresh() {
      const { examples, counterExamples, scoring, alpha, k, eta } = state;
      const scored = { examples, counterExamples, scoring, plane: state.onPlane ? [state.x, state.y] : null, similarity: shared.similarity };
      const isAsked = examples.length > 0;
      if (!picks.ask(isAsked ? { ...scored, alpha, k, eta } : null) || !isAsked || !last) draw();
      heatMap.ask(isAsked ? scored : null);
      plane.refresh();
    },
  });
}
