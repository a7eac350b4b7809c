import { card, fill, h, hint } from '../../ui/dom.js';
import { count, whole } from '../../ui/format.js';
import { keepFocus } from '../../ui/status.js';
import { between } from './between.js';

const fewValues = 6;

function rangeLabel(label, column) {
  const [low, high] = label.split('..');
  const below = column.kind === 'date' ? 'before' : 'under';
  if (high === undefined) return label;
  return !low ? `${below} ${high}` : !high ? `from ${low}` : `${low} to ${below} ${high}`;
}

const flagLabels = new Map([['true', 'yes'], ['false', 'no']]);
const toggled = (list, item) => (list.includes(item) ? list.filter((other) => other !== item) : [...list, item]);

/** Tick boxes with counts. They follow the settings, since an answer may be older than the last click. */
export class FacetPanel {
  #page;
  #facets = [];
  element = h('div', { class: 'facets' });

  constructor(page) {
    this.#page = page;
  }

  show(facets) {
    this.#facets = facets;
    keepFocus(() => fill(this.element, facets.map((facet) => this.#card(facet))));
  }

  #card(facet) {
    const { state, table } = this.#page;
    const column = table.find(facet.column);
    const isOpen = state.opened.includes(facet.column);
    const shown = facet.values.filter((value, rank) => isOpen || rank < fewValues || state.ticked.includes(value.term));
    const onclick = () => {
      state.opened = toggled(state.opened, facet.column);
      this.#page.changed();
      this.show(this.#facets);
    };
    const attributes = { type: 'button', class: 'quiet', id: `more-${facet.column}`, onclick };
    const more = facet.values.length > fewValues && h('button', attributes, isOpen ? 'Fewer' : 'More');
    const element = card(column.name, more,
      between(this.#page, column, facet.bounds),
      h('div', {}, shown.map((value) => this.#box(value, facet, column))),
      shown.length === 0 && hint('No values in these rows.'),
      shown.length < facet.valueCount && hint(`${whole(shown.length)} of ${whole(facet.valueCount)} values`),
      facet.missing > 0 && hint(`${count(facet.missing, 'row')} with no value`));
    element.setAttribute('aria-label', `Narrow by ${column.name}`);
    return element;
  }

  #box({ term, label, count: rows }, facet, column) {
    const { state } = this.#page;
    const onchange = ({ target }) => {
      // A tap need not focus a box, and the focus is what holds the page still.
      target.focus({ preventScroll: true });
      state.ticked = [...state.ticked.filter((other) => other !== term), ...(target.checked ? [term] : [])];
      this.#page.changed({ step: true });
    };
    const flag = column.kind === 'flag' && flagLabels.get(label.toLowerCase());
    const text = facet.hasRanges ? rangeLabel(label, column) : flag || label;
    return h('label', { class: 'tick' },
      h('input', { type: 'checkbox', id: `tick-${term}`, value: term, checked: state.ticked.includes(term), onchange }),
      h('span', { class: 'value' }, text),
      h('span', { class: 'count' }, whole(rows)));
  }
}
