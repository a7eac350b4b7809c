import { fill, h, svg } from '../ui/dom.js';
import { count } from '../ui/format.js';
import { paintCloud } from './cloud.js';
import { Cursor } from './cursor.js';
import { extent, frame, whenSized } from './frame.js';
import { marker } from './palette.js';
import { placer } from './placing.js';

/**
 * A scatter plot of the whole table. Its layers:
 * - `shades` (a byte for each point), `members` (a set of point indexes) or `grid` colour the background;
 * - `zoom` fits the axes to the shaded points or the members;
 * - `picks` are rows, numbered in a colour; `landmarks` are single rows with a shape.
 */
export class Scatter {
  #canvas = h('canvas');
  #overlay = svg('svg', { 'aria-hidden': 'true' });
  #plane;
  #cursor;
  #layers;
  #painted = [];
  #scales;
  #redraw;

  constructor(plane, { size = '', onPick } = {}) {
    this.#plane = plane;
    this.element = h('div', { class: `chart scatter ${size} ${onPick ? 'pickable' : ''}`, tabindex: 0, role: 'application' });
    this.#cursor = new Cursor(this.element, plane, onPick);
    this.element.append(this.#canvas, this.#overlay, this.#cursor.tip);
    this.#redraw = whenSized(this.element, (width, height) => this.#draw(width, height));
    plane.addEventListener('change', this.#redraw);
  }

  show(layers) {
    this.#layers = layers;
    this.#redraw();
  }

  #draw(width, height) {
    const [plane, layers] = [this.#plane, this.#layers];
    if (!plane.x || !plane.y || !layers) return;
    const background = [width, height, plane.x, plane.y, layers.shades, layers.members, layers.grid, layers.zoom];
    if (background.some((part, i) => part !== this.#painted[i])) {
      this.#painted = background;
      this.#scales = frame(width, height, ...[plane.x, plane.y].map((axis, i) => this.#zoomed(axis, i)));
      paintCloud(this.#canvas, width, height, this.#scales, plane, layers);
      this.#cursor.rescale(this.#scales);
      this.element.setAttribute('aria-label', `Plot of ${plane.y.title} against ${plane.x.title}. Arrow keys move between rows.`);
    }

    const place = placer(this.#scales.box, 18);
    const markers = (this.#cursor.markers = []);
    const landmarks = (layers.landmarks ?? []).map(({ row, shape, colour, label }) => this.#at(row, (x, y) => {
      place(x, y, { isFixed: true });
      markers.push({ id: row.id, left: x, top: y });
      return [marker(shape, x, y, 8, { class: 'landmark', fill: colour }), label && this.#label(label, x, y, place)];
    }));
    const picks = (layers.picks?.rows ?? []).map((row, index) => this.#at(row, (x, y) => {
      const [left, top] = place(x, y);
      markers.unshift({ id: row.id, left, top });
      return {
        leader: svg('path', { class: 'leader', d: `M${x} ${y}L${left} ${top}`, stroke: layers.picks.colour }),
        badge: svg('g', { class: 'pick', transform: `translate(${left} ${top})` }, svg('circle', { r: 9, fill: layers.picks.colour }), svg('text', {}, index + 1)),
      };
    }));
    const unplaced = picks.filter((pick) => !pick).length;
    const { left, top } = this.#scales.box;
    fill(this.#overlay, this.#scales.axes, picks.map((pick) => pick.leader), picks.map((pick) => pick.badge), landmarks, this.#cursor.ring,
      unplaced > 0 && svg('text', { class: 'halo', x: left + 6, y: top + 10 }, `Not shown: ${count(unplaced, 'pick')} with a missing value`));
  }

  /** A landmark's name, on the side that has room. Picks keep clear of it. */
  #label(text, x, y, place) {
    const length = 6 * text.length;
    const start = x + 14 + length < this.#scales.box.right ? x + 14 : x - 14 - length;
    for (let offset = 6; offset < length; offset += 12) place(start + offset, y, { isFixed: true });
    return svg('text', { class: 'halo', x: start, y: y + 4 }, text);
  }

  #at(row, draw) {
    const [across, up] = this.#plane.locate(row);
    const { x, y, box } = this.#scales;
    const within = (value, low, high) => Math.min(Math.max(value, low), high);
    return !Number.isNaN(across + up) && draw(within(x(across), box.left, box.right), within(y(up), box.top, box.bottom));
  }

  #zoomed(axis, i) {
    const { zoom, shades, members, picks } = this.#layers;
    const inFocus = zoom ? axis.values.filter((_, index) => shades?.[index] || members?.has(index)) : [];
    const unplotted = (picks?.rows ?? []).map((row) => this.#plane.locate(row)[i]);
    return inFocus.length > 1 ? { ...axis, domain: extent([...inFocus, ...unplotted], 0.08) } : axis;
  }
}
