import { columnOptions } from '../table.js';
import { listGroup, select, tick } from '../ui/controls.js';
import { hint } from '../ui/dom.js';
import { positionIn, whole } from '../ui/format.js';
import { extent } from './frame.js';

const mapAxes = [['map-1', 'Similarity map, 1'], ['map-2', 'Similarity map, 2']];

// A repeatable offset in [-0.35, 0.35], which spreads the rows of one category over its band.
const jitter = (index, seed) => (((index + 1) * seed) % 1 - 0.5) * 0.7;

/** Where the table's rows lie on the two axes that a view's settings name. Its plots share it. */
export class Plane extends EventTarget {
  #page;
  #channels;

  constructor(page) {
    super();
    this.#page = page;
    this.#channels = ['x', 'y'].map((key, i) => page.channel('axis', (answer, { axis }) => {
      this[key] = this.#axis(axis, answer, [0.754877666, 0.569840291][i]);
      this.dispatchEvent(new Event('change'));
    }));
  }

  refresh() {
    const { state, shared } = this.#page;
    [state.x, state.y].forEach((axis, i) => this.#channels[i].ask({ axis, similarity: axis.startsWith('map-') ? shared.similarity : {} }));
  }

  controls(zoomLabel) {
    const { table, state } = this.#page;
    const choices = [...columnOptions(table.columns), ...(table.hasMap ? mapAxes : [])];
    return listGroup('Display', 'plot',
      select('Across', state, 'x', choices),
      select('Up', state, 'y', choices),
      zoomLabel && tick(zoomLabel, state, 'zoom'),
      'allColumns' in state && tick('Show all columns', state, 'allColumns'),
      table.stride > 1 && hint(`Plots show one row in ${whole(table.stride)}. Queries use them all.`));
  }

  /** The index among the plotted points of the row with this number, or -1. */
  indexOf(rowNumber) {
    const index = (rowNumber - 1) / this.#page.table.stride;
    return Number.isInteger(index) ? index : -1;
  }

  rowNumberAt(index) {
    return index * this.#page.table.stride + 1;
  }

  /** A result's position, which holds NaN if it has none. The row need not be among the plotted ones. */
  locate(row) {
    const index = this.indexOf(row.id);
    return [this.x, this.y].map((axis) => (index >= 0 ? axis.values[index] : axis.positionOf(row)));
  }

  #axis(name, { values, labels }, seed) {
    const column = this.#page.table.find(name);
    const isDate = column?.kind === 'date';
    const positions = Float64Array.from(values, (value, index) => (value === null ? NaN : value + (labels ? jitter(index, seed) : 0)));
    const positionOf = (row) => {
      const value = row.cells[column?.index] ?? null;
      if (value === null) return NaN;
      if (isDate) return Date.parse(`${value.replace(' ', 'T')}${value.length > 10 ? 'Z' : ''}`) / 86400000;
      const position = labels?.indexOf(typeof value === 'boolean' ? (value ? 'yes' : 'no') : value) ?? value;
      return labels && position < 0 ? NaN : position;
    };
    return {
      name, title: column?.name ?? new Map(mapAxes).get(name), values: positions, domain: extent(positions), labels, isDate, positionOf,
      textAt: (index) => labels?.[values[index]] ?? positionIn(column)(values[index]),
    };
  }
}
