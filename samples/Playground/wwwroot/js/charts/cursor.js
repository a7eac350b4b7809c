import { h, svg } from '../ui/dom.js';

const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Points at one row of a plot, by mouse or by arrow keys, and picks it by a click or Enter. */
export class Cursor {
  ring = svg('circle', { class: 'cursor', r: 0 });
  tip = h('p', { class: 'tip', 'aria-live': 'polite' });
  /** The markers drawn over the points, topmost last: a row's `id`, and the marker's `left` and `top`. */
  markers = [];
  #plane;
  #scales;
  #index = -1;

  constructor(element, plane, onPick) {
    this.#plane = plane;
    const pick = (event, id = this.#index >= 0 && plane.rowNumberAt(this.#index)) => id && onPick?.(id, event.shiftKey);
    const follow = (event) => {
      const box = element.getBoundingClientRect();
      const [x, y] = [event.clientX - box.left, event.clientY - box.top];
      const id = this.markers.findLast(({ left, top }) => Math.hypot(left - x, top - y) <= 9)?.id;
      this.#point(id ? plane.indexOf(id) : this.#nearest([x, y], (dx, dy) => (dx * dx + dy * dy < 900 ? dx * dx + dy * dy : NaN)));
      return id;
    };
    element.addEventListener('pointermove', follow);
    element.addEventListener('click', (event) => pick(event, follow(event)));
    element.addEventListener('pointerleave', () => this.#point(-1));
    element.addEventListener('blur', () => this.#point(-1));
    element.addEventListener('keydown', (event) => {
      if (event.key === 'Enter') pick(event);
      if (!arrows[event.key] || !this.#scales) return;
      event.preventDefault();
      this.#step(arrows[event.key]);
    });
  }

  rescale(scales) {
    this.#scales = scales;
    this.#point(this.#index);
  }

  #step([across, down]) {
    const { box } = this.#scales;
    const next = this.#index < 0
      ? this.#nearest([(box.left + box.right) / 2, (box.top + box.bottom) / 2], Math.hypot)
      : this.#nearest(this.#pixel(this.#index), (dx, dy) => (dx * across + dy * down >= 4 ? Math.hypot(dx, dy) + Math.abs(dx * down + dy * across) : NaN));
    if (next >= 0) this.#point(next);
  }

  #pixel(index) {
    return [this.#scales.x(this.#plane.x.values[index]), this.#scales.y(this.#plane.y.values[index])];
  }

  /** The visible point of least cost, or -1. A cost of NaN rules a point out. */
  #nearest([fromLeft, fromTop], cost) {
    let [best, least] = [-1, Infinity];
    for (let index = 0; this.#scales && index < this.#plane.x.values.length; index++) {
      const [left, top] = this.#pixel(index);
      const { box } = this.#scales;
      const value = left >= box.left && left <= box.right && top >= box.top && top <= box.bottom ? cost(left - fromLeft, top - fromTop) : NaN;
      if (value < least) [best, least] = [index, value];
    }
    return best;
  }

  #point(index) {
    const [cx, cy] = index < 0 ? [NaN, NaN] : this.#pixel(index);
    this.#index = Number.isNaN(cx + cy) ? -1 : index;
    const { x, y } = this.#plane;
    Object.entries(this.#index < 0 ? { r: 0 } : { cx, cy, r: 6 }).forEach(([name, value]) => this.ring.setAttribute(name, value));
    this.tip.textContent = this.#index < 0 ? '' : `Row ${this.#plane.rowNumberAt(index)} · ${x.title} ${x.textAt(index)} · ${y.title} ${y.textAt(index)}`;
  }
}
