import { fill, h, svg } from '../ui/dom.js';
import { extent, frame, path, whenSized } from './frame.js';
import { series } from './palette.js';

const alphaLine = (box, y, alpha) => [
  svg('line', { class: 'alpha', x1: box.left, x2: box.right, y1: y(alpha), y2: y(alpha) }),
  svg('text', { class: 'halo', x: box.right, y: y(alpha) + (alpha > 0.85 ? 13 : -4), 'text-anchor': 'end' },
    `alpha ${alpha}`)];

/** A condition's degree along its column, over a histogram of the column, with alpha as a dashed line. */
export function membershipChart(column, curve, alpha) {
  const picture = svg('svg', { role: 'img', 'aria-label': `Membership curve on ${column.name}` });
  const chart = h('div', { class: 'chart low membership' }, picture);
  whenSized(chart, (width, height) => {
    const { x, y, box, axes } = frame(width, height,
      { title: column.name, isDate: column.kind === 'date', domain: extent(curve.map(([position]) => position), 0.01) },
      { title: 'Degree', domain: [0, 1] });
    const [tallest, barWidth] = [Math.max(...column.histogram), (column.max - column.min) / column.histogram.length];
    const line = path(curve.map(([position, degree]) => [x(position), y(degree)]));
    const { colour } = series(0);
    fill(picture,
      column.histogram.map((rows, i) => svg('rect', {
        class: 'bar', x: x(column.min + i * barWidth), y: y((0.8 * rows) / tallest),
        width: Math.max(1, x(barWidth) - x(0) - 1), height: y(0) - y((0.8 * rows) / tallest),
      })),
      axes,
      svg('path', { d: `${line}V${box.bottom}H${x(curve[0][0])}z`, fill: colour, opacity: 0.14 }),
      svg('path', { class: 'curve', d: line, stroke: colour }),
      alphaLine(box, y, alpha));
  });
  return chart;
}

/** A condition's degree for some values of its column, as a bar for each. */
export function categoryChart(column, labels, curve, alpha) {
  const told = curve.map(([i, degree]) => `${labels[i]} ${+degree.toFixed(2)}`).join(', ');
  const picture = svg('svg', { role: 'img', 'aria-label': `Degrees of ${column.name}: ${told}` });
  const chart = h('div', { class: 'chart low membership' }, picture);
  whenSized(chart, (width, height) => {
    const { x, y, box, axes } = frame(width, height,
      { title: column.name, labels, domain: [-0.5, labels.length - 0.5] },
      { title: 'Degree', domain: [0, 1] });
    const bars = curve.map(([i, degree]) => svg('rect', {
      x: x(i - 0.25), y: y(degree), width: x(0.5) - x(0), height: y(0) - y(degree),
      fill: series(0).colour, opacity: 0.5,
    }));
    fill(picture, axes, bars, alphaLine(box, y, alpha));
  });
  return chart;
}

/** A column's histogram, small enough for a line of a table. */
export function sparkline({ histogram }) {
  const tallest = Math.max(...histogram);
  return svg('svg', { class: 'spark', width: histogram.length * 3, height: 20, 'aria-hidden': 'true' }, histogram.map((rows, i) => {
    const height = rows > 0 ? Math.max(1, (20 * rows) / tallest) : 0;
    return svg('rect', { x: i * 3, y: 20 - height, width: 2, height });
  }));
}
