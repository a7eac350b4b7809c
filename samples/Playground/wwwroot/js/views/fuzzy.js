import { decodeShades, gold, plain, ramp, series } from '../charts/palette.js';
import { Plane } from '../charts/plane.js';
import { heading } from '../page.js';
import { columnOptions } from '../table.js';
import { action, fraction, group, kSlider, listGroup, select, slider } from '../ui/controls.js';
import { card, fill, hint, sideBySide } from '../ui/dom.js';
import { evidence } from '../ui/evidence.js';
import { change, count, score } from '../ui/format.js';
import { laneSet } from '../ui/lane.js';
import { columnsOf, conditionChart, conditionControls, conditionOn, subjectsOf } from './soft-conditions.js';

const meanScore = (rows) => rows.reduce((sum, row) => sum + row.score, 0) / (rows.length || 1);

export const purpose = 'Rank rows by soft conditions, so that one which nearly fits still counts.';
export const manual = 'fuzzy';

/** The columns to offer conditions on: numbers and dates first, and never an identifier. */
function usableIn(table) {
  const subjects = subjectsOf(table).filter((column) => !column.isIdentifier);
  return [...new Set([...table.measures, ...subjects.filter((column) => column.isOrdered), ...table.categories, ...subjects])];
}

export const defaults = (table, usable = usableIn(table), [x, y] = table.place ?? table.axes) => ({
  conditions: usable.filter((column) => column.isOrdered === usable[0].isOrdered).slice(0, 2).map(conditionOn),
  combine: 'all', logic: 'minMax', alpha: 0.3,
  k: 8, scatterOn: table.categories[0]?.property ?? '', maxLoss: 0.15, x, y, zoom: false, allColumns: false,
});

export default function fuzzy(page) {
  const { table } = page;
  const usable = usableIn(table);
  const state = page.settings(defaults(table));
  if (usable.length === 0 && state.conditions.length === 0) return page.decline('Fuzzy conditions', 'They need numbers, dates or categories that are no identifiers.');

  const head = heading('Fuzzy conditions');
  const plane = new Plane(page);
  const curves = sideBySide();
  const lanes = laneSet(plane);
  const proof = evidence(table);
  let last;

  const matches = page.channel('fuzzy', (answer, asked) => {
    last = { ...answer, asked, shades: decodeShades(answer.shades) };
    head.title.textContent = `${count(answer.count, 'row')} ${answer.count === 1 ? 'fits' : 'fit'} to a degree of ${asked.alpha > 0 ? `${asked.alpha} or more` : 'more than 0'}`;
    head.lead.textContent = 'A row that nearly meets a condition still counts, for less. Scattering trades a little score for rows from more groups.';
    fill(curves, asked.conditions.map((condition, i) =>
      conditionChart(table, condition, answer.curves[i], asked.alpha)));
    proof.show(answer.evidence);
    draw();
  });

  function draw() {
    if (!last) return;
    const { topK, scattered, shades, asked } = last;
    const key = table.find(asked.scatterOn);
    const groups = (rows) => new Set(rows.map((row) => row.cells[key.index])).size;
    const landmarks = asked.conditions.filter((condition) => condition.shape === 'near').map((condition) => {
      const [north, east] = columnsOf(table, condition);
      const cells = { [north.index]: condition.latitude, [east.index]: condition.longitude };
      return { row: { cells }, shape: 'star', colour: gold };
    });
    const lane = (title, note, colour, rows) => ({
      title, note, colour, rows, layers: { shades, landmarks, zoom: state.zoom },
      empty: 'No row fits. Lower alpha, or widen a tolerance.',
      columns: state.allColumns ? table.columns
        : [key, ...table.texts.slice(0, 1), ...asked.conditions.flatMap((condition) => columnsOf(table, condition))],
      measures: [
        ['Mean score', score(meanScore(rows)), rows !== topK && change(meanScore(rows) - meanScore(topK))],
        ...(key ? [['Groups', groups(rows), rows !== topK && `+${groups(rows) - groups(topK)}`]] : [])],
    });
    lanes.show([
      lane('Plain top-k', 'score alone', plain, topK),
      ...(scattered ? [lane('Scattered', `on ${key.name}, losing at most ${asked.maxLoss} a row`, series(1).colour, scattered)] : [])]);
  }

  const unused = () => usable.find((column) => !state.conditions.some((condition) => condition.column === column.property)) ?? subjectsOf(table)[0];
  page.start({
    controls: () => [
      listGroup('Conditions', 'conditions',
        state.conditions.map((_, index) => conditionControls(table, state.conditions, index)),
        action('Add a condition', () => state.conditions.push(conditionOn(unused())), { id: 'add' })),
      group('Matching',
        slider('Alpha: least degree', state, 'alpha', fraction),
        select('Meet', state, 'combine', [['all', 'All conditions'], ['any', 'Any condition'], ['mean', 'Them on average']]),
        select('Logic', state, 'logic', [['minMax', 'Min and max'], ['product', 'Product'], ['lukasiewicz', 'Łukasiewicz']])),
      group('Selection',
        select('Scatter on', state, 'scatterOn', [['', 'Nothing'], ...columnOptions(table.columns)]),
        kSlider(state),
        slider('Largest loss', state, 'maxLoss', fraction)),
      plane.controls('Zoom to the matches'),
    ],
    results: [
      head.element,
      card('Membership curves', [hint('over the spread of each column'), ramp('On the plots, degree')], curves),
      lanes.element,
      sideBySide(proof.code, proof.sql),
    ],
    refresh() {
      const { x: across, y: up, zoom, allColumns, ...settings } = state;
      if (!matches.ask(settings)) draw();
      plane.refresh();
    },
  });
}
