import { announce } from './controls.js';
import { fill, h } from './dom.js';

// Each source of work or of a problem is remembered by itself, so that one finishing does not clear another's.
const working = new Set();
const problems = new Map();
let longWork;

export function setBusy(source, isBusy) {
  if (isBusy) working.add(source);
  else working.delete(source);
  document.querySelector('main').setAttribute('aria-busy', String(working.size > 0));
  if (working.size === 0) document.getElementById('view').style.minHeight = '';
}

/** Keeps the results as tall as they are until the next ones arrive, so that the page does not jump to its top. */
export function holdHeight() {
  const view = document.getElementById('view');
  view.style.minHeight = `${view.offsetHeight}px`;
}

/** Runs a redrawing, after which the control that had the focus has it still, at the same height on the screen. */
export function keepFocus(redraw) {
  const before = document.activeElement;
  const { top } = before.getBoundingClientRect();
  redraw();
  const after = before.id && before.id !== 'results' && document.getElementById(before.id);
  if (!after) return;
  if (document.activeElement === document.body) after.focus({ preventScroll: true });
  if (top > 0 && top < innerHeight) scrollBy(0, after.getBoundingClientRect().top - top);
}

/** Opens or closes the settings, which a narrow screen shows on demand. */
export const showSettings = (isOpen) => document.getElementById('settings').setAttribute('aria-expanded', isOpen);

export function setProblem(source, problem) {
  if (problem) problems.set(source, problem);
  else if (!problems.delete(source)) return;
  showProblems();
}

/** Puts each message beside the control at fault, or above the results if there is no such control. */
export function showProblems() {
  document.querySelectorAll('.error').forEach((message) => message.remove());
  document.querySelectorAll('[aria-invalid]').forEach((input) => ['aria-invalid', 'aria-describedby'].forEach((name) => input.removeAttribute(name)));
  const general = new Set();
  for (const [field, message] of new Map([...problems.values()].map((problem) => [problem.field || problem, problem.message]))) {
    const owner = [...document.querySelectorAll('[data-field]')].find((element) => element.dataset.field === field);
    if (!owner) {
      general.add(typeof field === 'string' && field !== 'similarity' ? `${field}: ${message}` : message);
      continue;
    }
    const error = owner.appendChild(h('p', { class: 'error', id: `${field}-error`, role: 'alert' }, message));
    if (owner.closest('#controls')) {
      general.add(`A setting needs mending: ${message}`);
      showSettings(true);
      if (!document.activeElement.closest('#controls')) error.scrollIntoView({ block: 'nearest' });
    }
    const input = document.getElementById(field);
    input?.setAttribute('aria-invalid', 'true');
    input?.setAttribute('aria-describedby', `${field}-error`);
  }
  // A refused file leaves the results as they were. Any other problem makes them out of date.
  const isStale = [...problems.keys()].some((source) => source !== 'file');
  document.getElementById('view').classList.toggle('stale', isStale);
  const retry = () => isStale && h('button', { type: 'button', onclick: () => announce() }, 'Try again');
  fill(document.getElementById('problems'), [...general].map((message) => h('p', { class: 'notice doubt' }, message, retry())));
}

// Settings changed meanwhile would belong to the table that is being replaced.
function showPanel(panel, isShown) {
  panel.hidden = !isShown;
  for (const id of ['controls', 'view']) document.getElementById(id).inert = isShown;
}

/** Runs long work under a progress bar. It gives undefined if the visitor cancels it, or starts other long work. */
export async function withProgress(label, work) {
  longWork?.abort();
  const controller = (longWork = new AbortController());
  const panel = document.getElementById('loading');
  const bar = panel.querySelector('progress');
  panel.querySelector('label').textContent = label;
  panel.querySelector('button').onclick = () => controller.abort();
  bar.removeAttribute('value');
  showPanel(panel, true);
  setBusy(controller, true);
  try {
    return await work((done) => { bar.value = done; }, controller.signal);
  } catch (problem) {
    if (!controller.signal.aborted) throw problem;
  } finally {
    if (longWork === controller) showPanel(panel, false);
    // What follows starts its own work first, so the page never looks idle in between.
    setTimeout(() => setBusy(controller, false));
  }
}
