import { sparkline } from '../charts/membership.js';
import { heading } from '../page.js';
import { noteBanners } from '../ui/banners.js';
import { group, numberBox, select } from '../ui/controls.js';
import { card, fill, h, hint, sideBySide } from '../ui/dom.js';
import { durationBox } from '../ui/durations.js';
import { codeCard } from '../ui/evidence.js';
import { count, positionIn, shorten, whole } from '../ui/format.js';
import { rowsTable } from '../ui/rows.js';

const kinds = [['number', 'Number'], ['date', 'Date'], ['flag', 'Yes or no'], ['category', 'Category'], ['text', 'Text']];
const encodings = [
  ['utf-8', 'UTF-8'], ['utf-16', 'UTF-16'], ['utf-16BE', 'UTF-16 big-endian'], ['windows-1252', 'Windows Western'], ['windows-1250', 'Windows Central European'],
  ['windows-1251', 'Windows Cyrillic'], ['macintosh', 'Mac Roman'], ['gbk', 'Chinese GBK'], ['big5', 'Chinese Big5'], ['shift_jis', 'Japanese Shift JIS'], ['ks_c_5601-1987', 'Korean'],
];

function readingControls(page) {
  const choose = (label, key, choices) =>
    select(label, page.shared.reading, key, [[undefined, 'Detect'], ...choices], { reload: true });
  return [group('Reading the file',
    choose('Encoding', 'encoding', encodings),
    choose('Separator', 'separator', [[',', 'Comma'], [';', 'Semicolon'], ['\t', 'Tab'], ['|', 'Bar']]),
    choose('Header', 'hasHeader', [[true, 'Has a header'], [false, 'Has no header']]),
    choose('Its second line', 'hasSecondHeader', [[true, 'Has one'], [false, 'Has none']]),
    choose('Footer', 'hasFooter', [[true, 'Has a footer'], [false, 'Has no footer']]),
    choose('NA among words', 'keepNa', [[true, 'Is a value'], [false, 'Is missing']]),
    choose('Order of places', 'longitudeFirst', [[false, 'Latitude first'], [true, 'Longitude first']]),
    choose('Decimal mark', 'decimalMark', [['point', 'Point: 1,234.5'], ['comma', 'Comma: 1.234,5']]),
    choose('Date order', 'dateOrder', [['dayFirst', 'Day first: 31/01'], ['monthFirst', 'Month first: 01/31']]),
    hint('The file stays on this computer, in a temporary SQLite database that is deleted when the playground stops.'))];
}

/** What is left of this view when the file gives no table: the options that may mend it. */
export function unreadable(page) {
  page.start({
    controls: () => readingControls(page),
    results: [heading('This file gave no table', ['Change how it is read, open another, or ', h('a', { href: location.pathname }, 'go back to the first table'), '.']).element],
    refresh() {},
  });
}

export const purpose = 'Check how the file was read, and set the types and the similarity that the other views use.';
export const manual = 'playground#your-own-file';

export default function data(page) {
  const { table, shared } = page;
  const preview = h('div');
  const [similarity, model] = [codeCard('The similarity in C#'), codeCard('The model in C#')];
  model.show(table.model);
  const firstRows = page.channel('rows', (answer) => {
    fill(preview, rowsTable(answer.rows, table.columns));
    similarity.show(answer.code);
  });

  function accept({ kinds: types, ...reading }) {
    for (const [key, value] of Object.entries(reading)) shared.reading[key] = value ?? shared.reading[key];
    if (types) shared.reading.kinds = { ...shared.reading.kinds, ...types };
    page.changed({ reload: true });
  }

  function likenessCells(column) {
    const inferred = table.similarity.find((attribute) => attribute.column === column.property);
    if (!inferred) return h('td', { colspan: 3, class: 'missing' }, `one place with ${table.find(table.place[1]).name}`);
    const adjustment = { weight: inferred.weight, tolerance: inferred.tolerance ?? 0, ...shared.similarity[column.property] };
    const options = { path: `similarity.${column.property}`, bare: true, then: () => { shared.similarity[column.property] = adjustment; } };
    const toleranceBox = column.kind === 'date' ? durationBox : numberBox;
    return [
      h('td', {}, numberBox(`Weight of ${column.name}`, adjustment, 'weight', options)),
      h('td', {}, column.isOrdered && toleranceBox(`Tolerance of ${column.name}`, adjustment, 'tolerance', options)),
      h('td', { class: 'missing' }, inferred.longitude && 'km')];
  }

  function columnRow(column) {
    const type = { kind: column.kind };
    const then = () => { shared.reading.kinds = { ...shared.reading.kinds, [column.index]: type.kind }; };
    const position = positionIn(column);
    const hasRange = column.histogram.length > 0;
    return h('tr', {},
      h('th', { scope: 'row', title: column.name }, column.name),
      h('td', {}, select(`Type of ${column.name}`, type, 'kind', kinds, { path: `columns.${column.property}`, bare: true, reload: true, then })),
      h('td', {}, hasRange ? `${position(column.min)} to ${position(column.max)}` : shorten(column.commonest.slice(0, 3).join(', '), 36)),
      h('td', {}, hasRange && sparkline(column)),
      h('td', { class: 'number' }, whole(column.distinct)),
      h('td', { class: 'number' }, column.missingShare > 0 ? `${Math.max(0.1, 100 * column.missingShare).toFixed(1)}%` : '–'),
      likenessCells(column));
  }

  const titles = ['Column', 'Type', 'Values', 'Spread', 'Different', 'Missing', 'Weight', 'Tolerance'];
  page.start({
    controls: () => readingControls(page),
    results: [
      heading(table.name, `${count(table.rowCount, 'row')}, ${count(table.columns.length, 'column')}.${table.stride > 1 ? ` The summaries are of one row in ${table.stride}.` : ''}`).element,
      ...noteBanners(table.notes, accept),
      card('First rows', hint(`read as ${table.encoding}`), preview),
      card('Types and similarity', hint('A weight of 0 leaves a column out. Two values a tolerance apart have nothing in common.'),
        h('div', { class: 'scroll columns', 'data-field': 'similarity' }, h('table', {},
          h('thead', {}, h('tr', {}, titles.map((title) => h('th', { class: ['Different', 'Missing'].includes(title) && 'number' }, title)), h('td'))),
          h('tbody', {}, table.columns.map(columnRow))))),
      sideBySide(similarity.element, model.element),
    ],
    refresh: () => firstRows.ask({ rows: [1, 2, 3, 4, 5].slice(0, table.rowCount), similarity: shared.similarity }),
  });
}
