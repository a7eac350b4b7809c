import { fill, h } from '../../ui/dom.js';

/** The text box and its "did you mean". No answer redraws the box, so it keeps its focus and caret. */
export class SearchBox {
  #page;
  #input;
  #meant = h('p', { class: 'meant', 'aria-live': 'polite' });
  #typedAt;
  #isTyping = false;

  constructor(page, placeholder) {
    this.#page = page;
    this.#input = h('input', {
      id: 'text', type: 'search', placeholder, 'aria-label': 'Words to search for',
      autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false', enterkeyhint: 'search',
      oninput: (event) => this.#typed(event),
      onblur: () => { this.#isTyping = false; },
      onkeydown: ({ key }) => { if (key === 'Enter') this.#isTyping = false; },
    });
    this.#input.value = page.state.text;
    this.element = h('div', { class: 'search-box', role: 'search', 'data-field': 'text' }, this.#input, this.#meant);
  }

  focusIfFree() {
    if (document.activeElement === document.body) this.#input.focus({ preventScroll: true });
  }

  suggest(meant) {
    const onclick = () => {
      this.#page.state.text = this.#input.value = meant;
      this.#isTyping = false;
      this.#input.focus();
      this.#page.changed({ step: true });
    };
    const button = h('button', { type: 'button', id: 'meant', onclick }, meant);
    fill(this.#meant, meant !== null && ['Did you mean ', button, '?']);
  }

  /** If this text is that of a keystroke that waits for its answer, reports how long it waited, once painted. */
  timeKeystroke(text, report) {
    const typedAt = this.#typedAt;
    if (typedAt === undefined || text !== this.#input.value) return false;
    this.#typedAt = undefined;
    // A task queued in a frame's callback runs after that frame is painted.
    requestAnimationFrame(() => setTimeout(() => report(performance.now() - typedAt)));
    return true;
  }

  /** A run of typing, up to Enter or leaving the box, is one step for the Back button. */
  #typed({ timeStamp }) {
    const step = !this.#isTyping;
    this.#isTyping = true;
    this.#typedAt = timeStamp;
    this.#page.state.text = this.#input.value;
    this.#page.changed({ step });
  }
}
