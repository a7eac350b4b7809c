import { ask } from '../api.js';
import { heading } from '../page.js';
import { columnOptions, isWorded } from '../table.js';
import {
  action, fraction, group, kSlider, listGroup, numberBox, select, slider, tick, ticks, valueBox,
} from '../ui/controls.js';
import { card, fill, h, hint, sideBySide } from '../ui/dom.js';
import { durationBox } from '../ui/durations.js';
import { evidence } from '../ui/evidence.js';
import { count, milliseconds } from '../ui/format.js';
import { SearchBox } from './search/box.js';
import { FacetPanel } from './search/facets.js';
import { hits } from './search/hits.js';

export const purpose = 'Find rows by typed words, forgiving typos, then narrow, boost and vary the results.';
export const manual = 'search';

const namesOfTitles = /^((product|produkt|item|article|artikel)[ _]?)?(name|title|nom|titre|produit|désignation|libellé|bezeichnung|titel|nombre|título|producto|nome|naam|nazwa|название|наименование|名称|商品名)?( ?\*| d[eu]l? (produit|producto|l'article))?$/i;

/** The column that names a row: by its own name, or else the most varied whose cells are neither codes nor paragraphs. */
function titleOf(table) {
  const mostly = (column, test) => column.commonest.filter(test).length * 2 > column.commonest.length;
  const faults = (column) => !namesOfTitles.test(column.name) * 0.5 + (column.missingShare > 0.5)
    + mostly(column, (text) => /^\S*[\d/_]\S*$/.test(text)) * 2 + mostly(column, (text) => text.length > 80);
  return table.searchable.map(table.find).sort((a, b) => faults(a) - faults(b) || b.distinct - a.distinct)[0]?.property ?? '';
}

/** The columns whose values recur, categories first. */
function groupings(table) {
  const mostValues = Math.min(2000, Math.max(table.rowCount / 3, Math.min(20, table.rowCount - 1)));
  const order = ['category', 'number', 'date', 'flag', 'text'];
  return table.columns
    .filter((column) => column.distinct > 1 && !column.isIdentifier)
    .filter((column) => column.isOrdered || column.distinct <= mostValues)
    .sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
}

/** Three facets, of different kinds where the table has them. */
function firstFacets(columns) {
  const leads = columns.filter((column, index) => column.kind !== columns[index - 1]?.kind);
  return [...new Set([...leads, ...columns])].slice(0, 3).map((column) => column.property);
}

function boostOn(column, shape = 'atLeast') {
  const value = column?.thirds[shape === 'atLeast' ? 1 : 0] ?? '';
  return { column: column?.property ?? '', shape, value, tolerance: (column?.spread ?? 0) / 2 };
}

export const defaults = (table, keys = groupings(table), title = titleOf(table)) => ({
  text: '', allWords: false, inMemory: true, title,
  weights: Object.fromEntries(table.searchable.map((property) => [property, property === title ? 2 : 1])),
  facets: firstFacets(keys), ticked: [], opened: [],
  boost: boostOn(keys.find((column) => column.isOrdered)), boostWeight: 0, capOn: keys[0]?.property ?? '', cap: 0, variety: 0, k: 10,
});

export default function search(page) {
  const { table } = page;
  if (table.searchable.length === 0) return page.decline('This table has no text to search', 'It needs a column of texts or categories.');

  const searchable = table.searchable.map(table.find);
  const state = page.settings(defaults(table));
  const keys = [...new Set([...groupings(table), ...[state.capOn, ...state.facets].map(table.find).filter(Boolean)])];
  const boostable = keys.filter((column) => column.isOrdered);
  const head = heading('Search', 'The first search of a table builds its index.');
  const box = new SearchBox(page, page.shared.file === 'artworks' ? 'Try: portriat photogr' : 'Type some words');
  const facets = new FacetPanel(page);
  const [list, time] = [h('div'), h('span', { class: 'hint at-end', id: 'search-time' })];
  const proof = evidence(table);
  proof.sql.append(hint('Reads of the index’s words and state pass by EF’s interceptors, so they are not listed.'));
  let last;
  const draw = () => last && fill(list, hits(table, last.answer, last.asked, state.title));

  const answers = page.channel('search', (answer, asked) => {
    head.title.textContent = title(answer, asked);
    head.lead.textContent = summary(answer, asked);
    box.suggest(answer.meant, answer.completions);
    if (!last && asked.text === '') warmUp(asked);
    last = { answer, asked };
    draw();
    facets.show(answer.facets);
    proof.show(answer.evidence);
    const inServer = `${milliseconds(answer.milliseconds)} in the server, ${answer.usedMemoryIndex ? 'on the memory index' : 'in SQL'}`;
    const report = (total) => { time.textContent = `${milliseconds(total)} from key to screen, ${inServer}`; };
    if (!box.timeKeystroke(asked.text, report)) time.textContent = inServer;
  });

  /** An unseen search loads the index's words and compiles the queries, which the first keystroke would wait for. */
  function warmUp(asked) {
    const text = `${(searchable[0].commonest[0] ?? '').slice(0, 30).toWellFormed()} misspelt`;
    // If it fails, so will the visitor's own search, which says why.
    ask(table, 'search', JSON.stringify({ ...asked, text }), new AbortController().signal).catch(() => {});
  }

  function title({ total }, asked) {
    if (total === table.rowCount && asked.text.trim() === '') return `All ${count(total, 'row')}`;
    return total === 0 ? 'No row matches' : `${count(total, 'row')} ${total === 1 ? 'matches' : 'match'}`;
  }

  function summary({ rows: { length } }, asked) {
    if (length === 0 && asked.ticked.length > 0) return 'Untick a box, or try other words.';
    if (length === 0) return 'A word is completed from its third letter, and corrected from its fourth.';
    const isRanked = asked.text.trim() !== '' || asked.boostWeight > 0;
    const chosen = asked.variety > 0 ? `A varied ${length}` : `The ${isRanked ? 'best' : 'first'} ${length}`;
    return `${chosen}${asked.cap > 0 ? `, at most ${asked.cap} per ${table.find(asked.capOn).name}` : ''}.`;
  }

  function boostControls() {
    const column = table.find(state.boost.column);
    const options = { path: 'boost' };
    const then = () => Object.assign(state.boost, boostOn(table.find(state.boost.column), state.boost.shape));
    const afresh = { ...options, rebuild: true, then };
    return group('Boost',
      slider('Weight', state, 'boostWeight', fraction),
      select('Column', state.boost, 'column', columnOptions(boostable), afresh),
      select('Favour', state.boost, 'shape', [['atLeast', 'at least'], ['atMost', 'at most']], afresh),
      valueBox('Value', state.boost, 'value', column, options),
      (column?.kind === 'date' ? durationBox : numberBox)('Tolerance', state.boost, 'tolerance', options));
  }

  function dropStrayTicks() {
    state.ticked = state.ticked.filter((term) => state.facets.some((facet) => table.columnOf(String(term))?.property === facet));
  }

  const unindexed = table.columns.filter(isWorded).length - searchable.length;
  page.start({
    controls: () => [
      group('Selection', slider('Variety', state, 'variety', fraction), kSlider(state),
        select('Title', state, 'title', columnOptions(table.columns)),
        select('Index', state, 'inMemory', [[true, 'Memory index'], [false, 'Text index']])),
      keys.length > 0 && group('Cap',
        slider('At most (0 for no cap)', state, 'cap', [0, 10, 1, 50]),
        select('Per', state, 'capOn', columnOptions(keys))),
      boostable.length > 0 && boostControls(),
      listGroup('Weights of the columns', 'weights',
        searchable.map((column) => numberBox(column.name, state.weights, column.property, { path: 'weights' })),
        unindexed > 0 && hint(`The text index is full, and leaves out ${count(unindexed, 'more column')}.`),
        tick('Require every word', state, 'allWords')),
      listGroup('Facets', 'facets', ticks(state, 'facets', columnOptions(keys), { then: dropStrayTicks })),
      listGroup('Ticked values', 'ticked', action('Untick all', () => { state.ticked = []; }, { id: 'untick' })),
    ],
    results: [
      box.element,
      head.element,
      h('div', { class: 'search-page' }, card('Results', time, list), facets.element),
      table.credit && hint(table.credit),
      sideBySide(proof.code, proof.sql),
    ],
    refresh() {
      const { opened, title: _, text, ...settings } = state;
      // JSON has no place for half a surrogate pair. Like its replacement, it only parts words.
      if (!answers.ask({ ...settings, text: text.toWellFormed() })) draw();
    },
  });
  box.focusIfFree();
}
