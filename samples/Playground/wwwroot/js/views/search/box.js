import { fill, h } from '../../ui/dom.js';

/** The text box, its "did you mean" and its completions. No answer redraws the box, so it keeps its focus and caret. */
export class SearchBox {
  #page;
  #input;
  #offers = h('p', { class: 'offers' });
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
    this.element = h('div', { class: 'search-box', role: 'search', 'data-field': 'text' }, this.#input, this.#offers);
  }

  focusIfFree() {
    if (document.activeElement === document.body) this.#input.focus({ preventScroll: true });
  }

  suggest(meant, completions) {
    const offer = (text, id) => {
      const onclick = () => {
        this.#page.state.text = this.#input.value = text;
        this.#isTyping = false;
        this.#input.focus();
        this.#page.changed({ step: true });
      };
      return h('button', { type: 'button', id, onclick }, text);
    };
    const focused = this.#offers.contains(document.activeElement) && document.activeElement.id;
    // Completions keep the earlier words as typed, typos too, so they give way to a correction of those.
    const isCorrection = meant !== null && !meant.startsWith(this.#input.value.replace(/\S*$/, ''));
    const others = completions.filter((text) => !isCorrection && ![meant, this.#input.value.toLowerCase()].includes(text));
    fill(this.#offers, meant !== null && h('span', { role: 'status' }, 'Did you mean ', offer(meant, 'meant'), '?'), others.map((text) => offer(text, `complete-${text}`)));
    if (focused && !document.getElementById(focused)) this.#input.focus();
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
