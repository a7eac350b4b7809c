// The address bar holds every setting that differs from its default, as `view.setting=value`.

// Browsers ignore or refuse frequent changes of address, so those from a dragged slider wait their turn.
const leastGapMilliseconds = 350;
let pending, timer;

export const parameters = () => new URL(pending ?? location, location).searchParams;
const nameOf = (scope, key) => (scope ? `${scope}.${key}` : key);
export const encode = (value) => (typeof value === 'string' ? value : JSON.stringify(value));

function decode(text, fallback) {
  if (typeof fallback === 'string') return text;
  try {
    const value = JSON.parse(text);
    const isSameKind = typeof value === typeof fallback && Array.isArray(value) === Array.isArray(fallback) && value !== null;
    if (isSameKind) return value;
  } catch {
    // Handled below, like a value of the wrong kind.
  }
  // An unreadable number stays empty, so that its control says what is wrong.
  return typeof fallback === 'number' ? null : fallback;
}

/** The defaults, overridden by what the address says. */
export function readSettings(scope, defaults) {
  const found = parameters();
  return Object.fromEntries(Object.entries(structuredClone(defaults)).map(([key, fallback]) => {
    const text = found.get(nameOf(scope, key));
    return [key, text === null ? fallback : decode(text, fallback)];
  }));
}

/** The present address, with these settings in it. */
export function addressWith(scope, settings, defaults = {}, found = parameters()) {
  for (const [key, value] of Object.entries(settings)) {
    if (encode(value) === encode(defaults[key])) found.delete(nameOf(scope, key));
    else found.set(nameOf(scope, key), encode(value));
  }
  return found.size > 0 ? `?${found}` : location.pathname;
}

function flush() {
  if (pending) history.replaceState(null, '', pending);
  pending = undefined;
}

/** Changes the address. The Back button undoes a step. */
export function record(address, { step = false } = {}) {
  if (step) {
    flush();
    // A step to where the visitor already is would make Back seem to do nothing.
    const isNew = String(new URL(address, location).searchParams) !== String(parameters());
    return isNew && history.pushState(null, '', address);
  }
  pending = address;
  if (timer) return;
  flush();
  timer = setTimeout(() => {
    timer = undefined;
    if (pending) record(pending);
  }, leastGapMilliseconds);
}

/** Shows what another address asks for. `rereads` says that it is the same file, read in another way. */
export function go(address, { rereads = false } = {}) {
  record(address, { step: true });
  dispatchEvent(new PopStateEvent('popstate', { state: { rereads } }));
}

addEventListener('popstate', () => { pending = undefined; });
