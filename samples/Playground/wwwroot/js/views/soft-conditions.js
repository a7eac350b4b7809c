// The three kinds of fuzzy condition: on a number or a date, on a category, and near a place.

import { categoryChart, membershipChart } from '../charts/membership.js';
import { action, inline, numberBox, remover, select, valueBox } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { durationBox } from '../ui/durations.js';
import { unitFor, unitsPerDay } from '../ui/format.js';

const shapes = [['about', 'about'], ['between', 'between'], ['atMost', 'at most'], ['atLeast', 'at least']];
const hedges = [['none', 'is'], ['very', 'is very'], ['somewhat', 'is somewhat'], ['not', 'is not']];
const isRange = (condition) => condition.shape !== 'among' && condition.shape !== 'near';
const placeAt = (table, latitude) => table.similarity.find((place) => place.longitude && place.column === latitude);
const fifth = (value) => +(value / 5).toPrecision(1);

function onRange(column) {
  const perDay = column.hasTimes ? unitsPerDay[unitFor(column.spread / 5)] : 1;
  const [value = '', high = ''] = column.thirds;
  return { shape: 'about', value, high, tolerance: fifth(column.spread * perDay) / perDay };
}

function onCategory(column) {
  const values = column.kind === 'flag' ? ['yes'] : column.commonest.slice(0, 2);
  return { shape: 'among', degrees: values.map((value, i) => ({ value, degree: [1, 0.6][i] })) };
}

export const conditionOn = (column) =>
  ({ column: column.property, hedge: 'none', ...(column.isOrdered ? onRange : onCategory)(column) });

function conditionNear(table, place) {
  const [latitude, longitude] = [place.column, place.longitude].map((property) => +table.find(property).thirds[1]);
  const tolerance = fifth(place.tolerance);
  const withinKm = tolerance / 4;
  return { column: place.column, hedge: 'none', shape: 'near', latitude, longitude, withinKm, tolerance };
}

/** The columns that a condition reads. */
export const columnsOf = (table, { column, shape }) =>
  [column, shape === 'near' && placeAt(table, column)?.longitude].map(table.find).filter(Boolean);

/** The columns that a condition can be on. */
export const subjectsOf = (table) => table.columns.filter((column) => column.kind !== 'text' && column.distinct > 0);

function rangeControls(condition, column, options) {
  const toleranceBox = column?.kind === 'date' ? durationBox : numberBox;
  const boxes = [
    valueBox('Value', condition, 'value', column, options),
    condition.shape === 'between' && valueBox('Upper value', condition, 'high', column, options)];
  return [
    column?.kind === 'date' ? boxes : inline(boxes),
    toleranceBox('Tolerance', condition, 'tolerance', { ...options, bare: false })];
}

function categoryControls({ degrees }, column, { path }) {
  const unlisted = () => column?.commonest.find((value) => !degrees.some((entry) => entry.value === value)) ?? '';
  return h('div', { class: 'degrees', 'data-field': `${path}.degrees` },
    degrees.map((entry, i) => {
      const options = { path: `${path}.degrees[${i}]`, bare: true };
      return inline(
        valueBox(`Value ${i + 1}`, entry, 'value', column, options),
        numberBox(`Degree of value ${i + 1}`, entry, 'degree', { ...options, class: 'degree' }),
        remover(`value ${i + 1}`, degrees, i));
    }),
    action('Add a value', () => degrees.push({ value: unlisted(), degree: 0.5 }), { id: `${path}.add` }));
}

const placeControls = (condition, _, { path }) =>
  [['Latitude', 'latitude'], ['Longitude', 'longitude'], ['Within, km', 'withinKm'], ['Tolerance, km', 'tolerance']]
    .map(([label, key]) => numberBox(label, condition, key, { path }));

/** The controls of one of a list of conditions. */
export function conditionControls(table, conditions, index) {
  const condition = conditions[index];
  const options = { path: `conditions[${index}]`, bare: true };
  const places = table.similarity.filter((attribute) => attribute.longitude);
  const placeName = ({ column }) => columnsOf(table, { column, shape: 'near' }).map(({ name }) => name).join(', ');
  const choices = [
    ...subjectsOf(table).map((column) => [column.property, column.name]),
    ...places.map((place) => [place, `Place: ${placeName(place)}`])];
  const chosen = { column: condition.shape === 'near' ? placeAt(table, condition.column) : condition.column };
  const then = () => {
    const next = places.includes(chosen.column)
      ? conditionNear(table, chosen.column) : conditionOn(table.find(chosen.column));
    const shape = isRange(next) && isRange(condition) ? condition.shape : next.shape;
    conditions[index] = { ...next, hedge: condition.hedge, shape };
  };
  const details = { among: categoryControls, near: placeControls }[condition.shape] ?? rangeControls;
  return h('fieldset', { class: 'condition', 'aria-label': `Condition ${index + 1}` },
    inline(
      select('Column', chosen, 'column', choices, { ...options, then, rebuild: true }),
      remover(`condition ${index + 1}`, conditions, index)),
    inline(
      select('Hedge', condition, 'hedge', hedges, options),
      isRange(condition)
        ? select('Shape', condition, 'shape', shapes, { ...options, rebuild: true })
        : h('span', { class: 'field words' }, condition.shape === 'near' ? 'near' : 'one of, by degree')),
    details(condition, table.find(condition.column), options));
}

/** The chart of a condition's degree. */
export function conditionChart(table, condition, curve, alpha) {
  const column = table.find(condition.column);
  if (condition.shape === 'near') return membershipChart(
    { name: 'Distance from the place, km', histogram: [] }, curve, alpha);
  if (condition.shape !== 'among') return membershipChart(column, curve, alpha);
  return categoryChart(column, [...condition.degrees.map((entry) => entry.value), 'any other'], curve, alpha);
}
