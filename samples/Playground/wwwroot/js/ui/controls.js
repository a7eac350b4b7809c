import { h, hint } from './dom.js';

// A control edits `owner[key]`. Its id is the setting's path in a request, which is how the server's messages find it.
// Options: `path` prefixes the id; `bare` hides the label; `then` runs after a change; the rest go to Page.changed.

export const announce = (detail = {}) => document.dispatchEvent(new CustomEvent('setting', { detail }));
const idOf = (key, { path }) => (path ? `${path}.${key}` : key);
const numberIn = (input) => (Number.isFinite(input.valueAsNumber) ? input.valueAsNumber : null);

function set(owner, key, value, options) {
  owner[key] = value;
  options.then?.();
  announce(options);
}

function field(label, id, options, ...inputs) {
  return h('div', { class: `field ${options.bare ? 'bare' : ''} ${options.class ?? ''}`, 'data-field': id },
    h('label', { for: id, class: options.bare && 'unseen' }, label), inputs, options.hint && hint(options.hint));
}

export const group = (legend, ...controls) => h('fieldset', {}, h('legend', {}, legend), controls);

/** A group that shows the messages about a whole list. */
export function listGroup(legend, key, ...controls) {
  const element = group(legend, controls);
  element.dataset.field = key;
  return element;
}

export function numberBox(label, owner, key, options = {}) {
  const id = idOf(key, options);
  const oninput = ({ target }) => set(owner, key, numberIn(target), options);
  return field(label, id, options, h('input', { id, type: 'number', step: 'any', value: owner[key], oninput }));
}

export function textBox(label, owner, key, options = {}) {
  const id = idOf(key, options);
  const oninput = ({ target }) => set(owner, key, target.value, options);
  const suggestions = options.suggestions && h('datalist', { id: `${id}-list` }, options.suggestions.map((value) => h('option', { value })));
  const type = options.type ?? 'text';
  return field(label, id, options, h('input', { id, type, step: type === 'number' && 'any', value: owner[key], list: suggestions?.id, autocomplete: 'off', oninput }), suggestions);
}

/** The box beside the slider goes on to `typedMax`, for values that are too slow to drag through. */
export function slider(label, owner, key, [min, max, step, typedMax = max], options = {}) {
  const box = h('input', { id: key, type: 'number', min, max: typedMax, step, value: owner[key] });
  const range = h('input', { id: `${key}-slider`, type: 'range', min, max, step, value: owner[key], 'aria-label': `${label} slider` });
  for (const [source, mirror] of [[box, range], [range, box]]) {
    source.addEventListener('input', () => {
      if (source.value !== '') mirror.value = source.value;
      set(owner, key, numberIn(source), options);
    });
  }
  return field(label, key, { ...options, class: 'slider' }, box, range);
}

/** `choices` are pairs of a value, of any type, and its text. */
export function select(label, owner, key, choices, options = {}) {
  const id = idOf(key, options);
  const isKnown = choices.some(([value]) => value === owner[key]);
  const all = isKnown ? choices : [[owner[key], 'Choose…'], ...choices];
  const onchange = ({ target }) => set(owner, key, all[target.selectedIndex][0], options);
  return field(label, id, options, h('select', { id, onchange }, all.map(([value, text]) => h('option', { selected: value === owner[key] }, text))));
}

export function tick(label, owner, key, options = {}) {
  const id = idOf(key, options);
  const onchange = ({ target }) => set(owner, key, target.checked, options);
  return h('label', { class: 'tick' }, h('input', { id, type: 'checkbox', checked: owner[key], onchange }), h('span', { class: options.bare && 'unseen' }, label));
}

/** A checkbox for each choice. `owner[key]` lists the ticked values, in the order in which they were ticked. */
export function ticks(owner, key, choices, options = {}) {
  return h('div', { class: `ticks ${options.class ?? ''}` }, choices.map(([value, text, title]) => {
    const onchange = ({ target }) => set(owner, key, target.checked ? [...owner[key], value] : owner[key].filter((other) => other !== value), options);
    return h('label', { class: 'tick', title }, h('input', { id: `${key}-${value}`, type: 'checkbox', checked: owner[key].includes(value), onchange }), text);
  }));
}

/** A button that changes settings and redraws the controls. Back undoes it. */
export function action(text, change, attributes = {}) {
  const onclick = () => {
    change();
    announce({ rebuild: true, step: true });
  };
  return h('button', { type: 'button', ...attributes, onclick }, text);
}

export const remover = (what, list, index) => action('✕', () => list.splice(index, 1), { class: 'quiet', 'aria-label': `Remove ${what}` });
export const inline = (...controls) => h('div', { class: 'inline' }, controls);
export const kSlider = (state) => slider('Rows wanted (k)', state, 'k', [1, 50, 1]);
export const fraction = [0, 1, 0.01];

/** A date and a time. The setting is spelled as the table's cells are: 2025-03-04 14:05. */
function timeBox(label, owner, key, options) {
  const shown = { [key]: owner[key].length === 10 ? `${owner[key]}T00:00` : owner[key].replace(' ', 'T') };
  const then = () => { owner[key] = shown[key].replace('T', ' '); };
  return textBox(label, shown, key, { ...options, type: 'datetime-local', then });
}

/** The input that suits a value of a column. The value is always text, which the server reads by the column's type. */
export function valueBox(label, owner, key, column, options) {
  if (column?.kind === 'flag') return select(label, owner, key, [['yes', 'yes'], ['no', 'no']], options);
  const isTimed = column?.kind === 'date' && (column.hasTimes || owner[key]?.length > 10);
  if (isTimed) return timeBox(label, owner, key, options);
  return textBox(label, owner, key, column?.isOrdered ? { ...options, type: column.kind } : { ...options, suggestions: column?.commonest });
}
