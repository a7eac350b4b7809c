import { h } from '../../ui/dom.js';

/** A slider and a box for each end of a number's interval, which is ticked as `Price between=20..80`. An end at its bound is open. */
export function between(page, column, bounds) {
  const prefix = `${column.property} between=`;
  const ticked = page.state.ticked.find((term) => String(term).startsWith(prefix));
  if (!bounds && !ticked) return false;
  const ends = ticked?.slice(prefix.length).split('..') ?? ['', ''];
  const { min, max } = bounds ?? column;
  const least = Number.isInteger(column.min) && Number.isInteger(column.max) && column.max - column.min > 8 ? 1 : 0;
  const step = Math.max(least, 10 ** Math.floor(Math.log10((max - min || 1) / 100)));
  const limits = [Math.floor(min / step), Math.ceil(max / step)].map((steps) => +(steps * step).toPrecision(12));

  return h('div', { class: 'between' }, ['From', 'To'].map((name, end) => {
    const onchange = ({ target }) => {
      if (target.type === 'range') target.focus({ preventScroll: true });
      ends[end] = target.value === '' || (target.type === 'range' && +target.value === limits[end]) ? '' : String(+target.value);
      const sorted = ends.includes('') ? ends : ends.toSorted((a, b) => a - b);
      page.state.ticked = [...page.state.ticked.filter((term) => !String(term).startsWith(prefix)), ...(ends.join('') ? [prefix + sorted.join('..')] : [])];
      page.changed({ step: true });
    };
    const [id, label] = [`${name.toLowerCase()}-${column.property}`, `${column.name} ${name.toLowerCase()}`];
    const box = h('input', { id, type: 'number', step: 'any', value: ends[end], placeholder: `${name} ${[min, max][end]}`, 'aria-label': label, onchange });
    const oninput = ({ target }) => { box.value = target.value; };
    const range = { type: 'range', min: limits[0], max: limits[1], step, value: ends[end] || limits[end] };
    return [box, h('input', { id: `${id}-slider`, ...range, 'aria-label': `${label} slider`, oninput, onchange })];
  }));
}
