// Reading a file in another way may change some columns. Settings that name the others carry over.
import { encode } from './address.js';
import { isWorded } from './table.js';

const anyTypeSuits = /^(?!example\.)\w+\.(x|y|scatterOn|capOn|facets|title)$/;
const isObject = (value) => value !== null && typeof value === 'object';
const termsOf = (column) => JSON.stringify([column.kind, column.thirds, column.commonest]);

function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Removes from an address's parameters what fitted `before` and does not fit `after`. Gives those columns' names. */
export function carrySettings(parameters, before, after, views) {
  const lost = new Set();

  // A setting names a column by its property, in its `column`, or at the start of a term.
  function fits(setting, item) {
    const named = /\.(terms|ticked)$/.test(setting) ? before.columnOf(item)?.property : item?.column ?? item;
    const [was, now] = [before.find(named), after.find(named)];
    if (!was) return true;
    const suits = !now ? false
      : anyTypeSuits.test(setting) ? true
      : setting === 'explore.columns' ? after.explorable.includes(named)
      : setting === 'search.ticked' ? termsOf(was) === termsOf(now)
      : setting === 'search.weights' ? after.searchable.includes(named)
      : setting === 'explore.terms' ? after.explorable.includes(named) && termsOf(was) === termsOf(now)
      : was.kind === now.kind || (setting === 'compare.textColumn' && isWorded(now));
    if (!suits) lost.add(was.name);
    return suits;
  }

  // What a visitor has set in a view rests on its other settings, whose defaults may differ for the new table.
  for (const [name, [, { defaults }]] of views) {
    if (!defaults || ![...parameters.keys()].some((setting) => setting.startsWith(`${name}.`))) continue;
    for (const [key, value] of Object.entries(defaults(before))) {
      if (key === 'onPlane' || (key === 'boost' && !parameters.has('search.boostWeight'))) continue;
      if (!parameters.has(`${name}.${key}`) && encode(value) !== encode(defaults(after)[key])) parameters.set(`${name}.${key}`, encode(value));
    }
  }

  for (const [setting, text] of [...parameters].filter(([name]) => name.includes('.') && !name.endsWith('.text'))) {
    const value = parsed(text);
    if (Array.isArray(value)) {
      const kept = value.filter((item) => fits(setting, item));
      if (kept.length === 0 && value.length > 0) parameters.delete(setting);
      else parameters.set(setting, JSON.stringify(kept));
    } else if (setting === 'search.weights' && isObject(value)) {
      const kept = Object.entries(value).filter(([property]) => fits(setting, property));
      const usual = after.searchable.map((property) => [property, 1]);
      parameters.set(setting, JSON.stringify(Object.fromEntries([...usual, ...kept])));
    } else if (!fits(setting, value)) {
      parameters.delete(setting);
      // Left alone, the boost's weight or the cap would pass to a column that the visitor never chose.
      if (setting === 'search.boost') parameters.delete('search.boostWeight');
      if (setting === 'search.capOn') parameters.delete('search.cap');
    }
  }
  if (!after.columns.some((column) => column.isOrdered)) parameters.delete('search.boostWeight');

  // A weight means the same under any type. A tolerance does not.
  const similarity = parsed(parameters.get('similarity') ?? '');
  if (isObject(similarity)) {
    for (const [property, adjustment] of Object.entries(similarity)) {
      const [was, now] = [before, after].map((table) => table.similarity.find(({ column }) => column === property));
      if (!now) {
        lost.add(before.find(property)?.name ?? property);
        delete similarity[property];
      } else if (before.find(property)?.kind !== after.find(property).kind || was?.longitude !== now.longitude) {
        similarity[property] = { ...adjustment, tolerance: now.tolerance ?? 0 };
      }
    }
    parameters.set('similarity', JSON.stringify(similarity));
  }
  return [...lost];
}
