import { addressWith, go, readSettings, record } from './address.js';
import { Channel } from './channel.js';
import { showProblems } from './ui/status.js';
import { h } from './ui/dom.js';

export const sharedDefaults = { view: 'compare', file: '', reading: {}, similarity: {} };

/** What a view is given: the table, its settings, and places for its controls and its results. */
export class Page {
  #closed = new AbortController();
  #form = document.getElementById('controls');
  #defaults = {};
  #buildControls;

  constructor(table, shared) {
    this.table = table;
    this.shared = shared;
    this.state = {};
  }

  /** The view's settings, from the address. Controls write to this object. */
  settings(defaults) {
    this.#defaults = defaults;
    return (this.state = readSettings(this.shared.view, defaults));
  }

  channel(question, show) {
    return new Channel(this.table, question, show, this.#closed.signal);
  }

  /** Shows the view. `refresh` runs now, and after each change to a setting. */
  start({ controls, results, refresh }) {
    this.#buildControls = controls;
    this.refresh = refresh;
    document.getElementById('view').replaceChildren(...results.filter(Boolean));
    document.addEventListener('setting', (event) => this.changed(event.detail), { signal: this.#closed.signal });
    const retry = ({ key, target }) => key === 'Enter' && target.matches('input') && refresh();
    document.addEventListener('keydown', retry, { signal: this.#closed.signal });
    this.#drawControls();
    refresh();
  }

  /** Says why the view has nothing to show for this table. */
  decline(title, reason) {
    this.start({ controls: () => [], results: [heading(title, `${reason} Types can be changed under Data.`).element], refresh() {} });
  }

  /** `rebuild` draws the controls again; `step` makes the change one that the Back button undoes. */
  changed({ rebuild = false, step = false, reload = false } = {}) {
    const found = new URL(addressWith('', this.shared, sharedDefaults), location).searchParams;
    const address = addressWith(this.shared.view, this.state, this.#defaults, found);
    if (reload) return go(address, { rereads: true });
    if (rebuild) this.#drawControls();
    this.refresh();
    record(address, { step });
  }

  close() {
    this.#closed.abort();
  }

  #drawControls() {
    const focused = this.#form.contains(document.activeElement) && document.activeElement;
    const position = [...this.#form.elements].indexOf(focused);
    this.#form.replaceChildren(...this.#buildControls().filter(Boolean));
    if (focused) {
      const elements = [...this.#form.elements];
      const same = elements.find((element) => focused.id && element.id === focused.id);
      (same ?? elements.slice(0, position + 1).findLast((element) => element.tagName !== 'FIELDSET'))?.focus();
    }
    showProblems();
  }
}

/** A view's title and the sentence under it. */
export function heading(title = '', lead = '') {
  const parts = { title: h('h1', {}, title), lead: h('p', { class: 'lead', 'aria-live': 'polite' }, lead) };
  return { ...parts, element: h('div', {}, parts.title, parts.lead) };
}
