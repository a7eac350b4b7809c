import { svg } from '../ui/dom.js';
import { day, dayAndTime, number, shorten, shortNumber } from '../ui/format.js';

/** The lowest and highest of some values, with a margin. Missing values are ignored. */
export function extent(values, margin = 0.04) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  if (low > high) return [0, 1];
  const room = (high - low) * margin || Math.abs(low) * margin || 0.5;
  return [low - room, high + room];
}

const clockSteps = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440].map((minutes) => minutes / 1440);

function roundTicks({ domain: [low, high], isDate }, most) {
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const steps = isDate && high - low < most ? clockSteps : [1, 2, 5, 10].map((factor) => factor * power);
  const step = steps.find((size) => (high - low) / size <= most) ?? power * 10;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.min(most + 1, Math.floor(high / step) - first + 1) || 0 }, (_, i) => (first + i) * step);
}

/** An axis has a title and a domain, and may hold dates or have labels. Gives pairs of a position and its text. */
function ticksOf(axis, most) {
  const ticks = roundTicks(axis, Math.min(axis.labels ? 30 : 10, Math.max(2, Math.floor(most))));
  if (axis.labels) return ticks.filter((tick) => axis.labels[tick] !== undefined).map((tick) => [tick, axis.labels[tick]]);
  const forDates = ticks.some((tick) => Math.abs(tick - Math.round(tick)) > 1e-6) ? dayAndTime : day;
  const forNumbers = ticks.some((tick) => Math.abs(tick) >= 10000) ? shortNumber : number;
  return ticks.map((tick) => [tick, (axis.isDate ? forDates : forNumbers)(tick)]);
}

/** The scales, grid and labelled axes of a chart of some size. */
export function frame(width, height, xAxis, yAxis) {
  const yTicks = ticksOf(yAxis, height / (yAxis.labels ? 18 : 38)).map(([tick, text]) => [tick, shorten(text, 16)]);
  const box = { left: 26 + 6.3 * Math.max(2, ...yTicks.map(([, text]) => text.length)), right: width - 10, top: 8, bottom: height - 36 };
  const scale = ([low, high], from, to) => (value) => from + ((value - low) / (high - low)) * (to - from);
  const x = scale(xAxis.domain, box.left, box.right);
  const y = scale(yAxis.domain, box.bottom, box.top);
  const across = ticksOf(xAxis, (box.right - box.left) / (xAxis.isDate ? 80 : xAxis.labels ? 30 : 46));
  const letters = across.length > 1 ? Math.floor((x(across[1][0]) - x(across[0][0])) / 6) : 30;
  const xTicks = across.map(([tick, text]) => [tick, xAxis.labels ? shorten(text, letters) : text]);
  const title = (axis, room, transform) => svg('text', { class: 'axis-title', 'text-anchor': 'middle', transform }, shorten(axis.title, Math.floor(room / 6)));
  const axes = svg('g', {},
    xTicks.map(([tick, text]) => [
      svg('line', { class: 'grid', x1: x(tick), x2: x(tick), y1: box.top, y2: box.bottom }),
      svg('text', { x: Math.min(x(tick), width - 3.1 * text.length), y: box.bottom + 14, 'text-anchor': 'middle' }, text)]),
    yTicks.map(([tick, text]) => [
      svg('line', { class: 'grid', x1: box.left, x2: box.right, y1: y(tick), y2: y(tick) }),
      svg('text', { x: box.left - 5, y: y(tick) + 4, 'text-anchor': 'end' }, text)]),
    svg('path', { class: 'frame', d: `M${box.left} ${box.top}V${box.bottom}H${box.right}` }),
    title(xAxis, width, `translate(${(box.left + box.right) / 2} ${height - 4})`),
    title(yAxis, height, `translate(11 ${(box.top + box.bottom) / 2}) rotate(-90)`));
  return { x, y, box, axes };
}

/** Draws into an element whenever its size changes, and gives a function that draws at once. */
export function whenSized(element, draw) {
  let size;
  const redraw = () => size?.width > 0 && draw(size.width, size.height);
  new ResizeObserver(([entry]) => {
    size = entry.contentRect;
    redraw();
  }).observe(element);
  return redraw;
}

export const path = (points) => points.map(([x, y], index) => `${index === 0 ? 'M' : 'L'}${x.toFixed(1)} ${y.toFixed(1)}`).join('');
