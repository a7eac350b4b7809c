import { faint, marked } from '../charts/cloud.js';
import { gold, legend, plain, series } from '../charts/palette.js';
import { Plane } from '../charts/plane.js';
import { tradeOffChart } from '../charts/trade-off.js';
import { heading } from '../page.js';
import { columnOptions, isWorded } from '../table.js';
import { fraction, group, kSlider, listGroup, numberBox, select, slider, textBox, ticks } from '../ui/controls.js';
import { card, fill, h, sideBySide } from '../ui/dom.js';
import { evidence } from '../ui/evidence.js';
import { change, count, milliseconds, score, shorten } from '../ui/format.js';
import { laneSet } from '../ui/lane.js';
import { describeRow } from '../ui/rows.js';

const strategies = new Map([
  ['Mmr', 'far from the nearest pick'], ['MeanMmr', 'far from the picks on average'], ['MaxSum', 'the best F it can find'],
  ['Dpp', 'the largest volume'], ['Gmc', 'greedy, looking ahead'], ['Gne', 'randomised Gmc, then swaps'],
  ['Swap', 'swaps that raise F'], ['Msd', 'distant pairs'], ['BSwap', 'swaps within a loss'],
  ['Motley', 'a least distance apart'], ['Clt', 'the centres of clusters'],
  ['Representative', 'each stands for many candidates'], ['Ssd', 'unlike the last few picks'],
]);

export const purpose = 'See how each strategy trades score for variety, beside the plain top-k.';
export const manual = 'strategies';

const wordedIn = (table) => [...table.texts, ...table.columns.filter((column) => isWorded(column) && !table.texts.includes(column))];

export const defaults = (table, [first] = wordedIn(table)) => ({
  byText: false, row: 1, textColumn: first?.property ?? '', text: first?.commonest[0]?.split(' ').slice(0, 2).join(' ') ?? '',
  pool: 200, k: 8, diversity: 0.5, strategies: ['Mmr', 'Gmc'], maxLoss: 0.1, minDistance: 0.1, window: 10, byTopic: false,
  x: table.axes[0], y: table.axes[1], zoom: true, allColumns: false,
});

export default function compare(page) {
  const { table, shared } = page;
  const worded = wordedIn(table);
  const state = page.settings(defaults(table));
  const head = heading('Compare strategies');
  const plane = new Plane(page);
  const lanes = laneSet(plane, (row) => {
    Object.assign(state, { row, byText: false });
    page.changed({ rebuild: true, step: true });
  });
  const key = h('div');
  const chart = tradeOffChart();
  const proof = evidence(table);
  let last, members, curves = [];

  const picks = page.channel('compare', (answer, asked) => {
    if (String(answer.pool) !== String(last?.answer.pool)) members = new Set(answer.pool.map((row) => plane.indexOf(row)));
    last = { answer, asked };
    proof.show(answer.evidence);
    draw();
    // The curves take eleven runs of each strategy, so they wait for the picks.
    tradeOff.ask({ ...asked, diversity: undefined });
  });
  const tradeOff = page.channel('trade-off', (answer) => {
    curves = answer.curves;
    draw();
  });

  function draw() {
    if (!last) return;
    const { answer: { query, pool, lanes: results }, asked } = last;
    const styled = results.map((result, index) => (index === 0
      ? { ...result, title: 'Plain top-k', note: 'score alone', colour: plain, shape: 'diamond' }
      : { ...result, title: result.name, note: strategies.get(result.name), ...series(index - 1) }));
    const measure = (name, result, key) => [name, score(result[key]), result !== styled[0] && change(result[key] - results[0][key])];
    head.title.textContent = query ? `Rows like row ${query.id}` : `Rows like “${shorten(asked.text, 80)}”`;
    head.lead.textContent = `${query ? `${shorten(describeRow(query, table.headline), 160)}. ` : ''}Each strategy picks from the ${count(pool.length, 'nearest row')}. `
      + `F = ${(1 - asked.diversity).toFixed(2)} × mean score + ${asked.diversity.toFixed(2)} × diversity.`;
    fill(key, legend(query && ['star', gold, 'the query'], ['circle', marked, 'candidates'], ['circle', faint, 'other rows']));
    lanes.show(styled.map((result) => ({
      ...result,
      measures: [measure('F', result, 'objective'), measure('Mean score', result, 'meanScore'), measure('Diversity', result, 'diversity'), ['Time', milliseconds(result.milliseconds)]],
      columns: state.allColumns ? table.columns : table.headline,
      layers: { members, zoom: state.zoom, landmarks: query ? [{ row: query, shape: 'star', colour: gold }] : [] },
    })));
    chart.show(styled.map((result) => ({ ...result, now: result, points: curves.find((curve) => curve.name === result.name)?.points ?? [] })));
  }

  page.start({
    controls: () => [
      group('Query',
        worded.length > 0 && select('Look for', state, 'byText', [[false, 'Rows like a row'], [true, 'A text']], { rebuild: true }),
        state.byText
          ? [textBox('Text', state, 'text', { bare: true }), select('In column', state, 'textColumn', columnOptions(worded))]
          : numberBox('Row number', state, 'row', { hint: 'Or click a point on a plot.' })),
      group('Selection',
        slider('Diversity', state, 'diversity', fraction, { hint: '0 is score alone, 1 is variety alone.' }),
        kSlider(state),
        slider('Candidates', state, 'pool', [10, 500, 10, 2000]),
        table.columns.some((column) => column.kind === 'text')
          && select('Texts alike by', state, 'byTopic', [[false, 'Shared words'], [true, 'Topic']], {
            hint: 'Topic plays down the words that most candidates hold. It suits Representative.',
          })),
      listGroup('Strategies', 'strategies',
        ticks(state, 'strategies', [...strategies].map(([name, note]) => [name, name, note]), { class: 'short', rebuild: true }),
        state.strategies.includes('BSwap') && slider('BSwap: largest loss', state, 'maxLoss', fraction),
        state.strategies.includes('Ssd') && slider('Ssd: picks remembered', state, 'window', [1, 50, 1]),
        state.strategies.includes('Motley') && slider('Motley: least distance', state, 'minDistance', fraction)),
      plane.controls('Zoom to the candidates'),
    ],
    results: [
      h('div', { class: 'titled' }, head.element, key),
      lanes.element,
      sideBySide(card('Score against variety', h('span', { class: 'hint' }, 'as diversity goes from 0 to 1; large markers are the present setting'), chart.element), proof.code),
      proof.sql,
    ],
    refresh() {
      const { x, y, zoom, allColumns, ...settings } = state;
      if (!picks.ask({ ...settings, similarity: shared.similarity })) draw();
      plane.refresh();
    },
  });
}
