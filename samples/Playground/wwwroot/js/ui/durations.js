import { inline, numberBox, select } from './controls.js';
import { unitFor, unitsPerDay } from './format.js';

/** A box for `owner[key]`, a number of days, which is typed in the unit chosen beside it. */
export function durationBox(label, owner, key, options) {
  const unit = unitFor(owner[key]);
  const typed = { [key]: owner[key] && +(owner[key] * unitsPerDay[unit]).toPrecision(10), [`${key}Unit`]: unit };
  const then = () => {
    owner[key] = typed[key] && typed[key] / unitsPerDay[typed[`${key}Unit`]];
    options.then?.();
  };
  const units = Object.keys(unitsPerDay).map((name) => [name, `${name}s`]);
  return inline(
    numberBox(label, typed, key, { ...options, then }),
    select(`${label}: unit`, typed, `${key}Unit`, units, { ...options, then, bare: true, class: 'unit' }));
}
