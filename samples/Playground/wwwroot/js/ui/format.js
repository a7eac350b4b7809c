const grouped = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 12 });
const exact = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 17 });
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 7 });

/** Four digits stay ungrouped, since they are often years. */
export const number = (value) => (Math.abs(value) >= 1e15 ? value.toExponential(3) : Math.abs(value) < 10000 ? String(+value.toPrecision(7)) : grouped.format(value));
export const shortNumber = (value) => (Math.abs(value) < 1e15 ? compact.format(value) : number(value));
const iso = (days) => new Date(Math.round(days * 86400) * 1000).toJSON() ?? '';
export const day = (days) => iso(days).split('T')[0];
export const dayAndTime = (days) => iso(days).slice(5, 16).replace('T', ' ');
export const dateAndTime = (days) => iso(days).slice(0, 19).replace('T', ' ').replace(/:00$/, '');
/** How to write a position along a column. */
export const positionIn = (column) => (column?.hasTimes ? dateAndTime : column?.kind === 'date' ? day : number);
export const score = (value) => value.toFixed(3);
export const change = (value) => `${value < -0.0005 ? '−' : '+'}${Math.abs(value).toFixed(3)}`;
export const milliseconds = (value) => `${value.toFixed(value < 10 ? 1 : 0)} ms`;
export const whole = (value) => grouped.format(value);
export const count = (value, noun) => `${whole(value)} ${noun}${value === 1 ? '' : 's'}`;
export const shorten = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

export const unitsPerDay = { day: 1, hour: 24, minute: 1440, second: 86400 };

/** The largest unit of which some days make at least one. */
export const unitFor = (days) =>
  (days ? Object.keys(unitsPerDay).find((unit) => Math.abs(days) * unitsPerDay[unit] > 1 - 1e-9) ?? 'second' : 'day');

/** A positive number of days in words, by its two largest units: 3 days, 1 hour 5 minutes. */
export function duration(days) {
  let seconds = Math.round(days * 86400);
  const parts = Object.entries(unitsPerDay).map(([unit, perDay]) => {
    const amount = Math.floor(seconds / (86400 / perDay));
    seconds -= amount * (86400 / perDay);
    return amount > 0 && count(amount, unit);
  });
  const first = parts.findIndex(Boolean);
  return first < 0 ? 'under a second' : parts.slice(first, first + 2).filter(Boolean).join(' ');
}

/** A cell with all its digits. An identifier's are not grouped. */
export function cell(value, column) {
  if (value === null) return '–';
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return typeof value === 'number' && Math.abs(value) >= 10000 && !column.isIdentifier ? exact.format(value) : String(value);
}
