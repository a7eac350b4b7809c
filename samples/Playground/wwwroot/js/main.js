import { addressWith, go, parameters, readSettings, record } from './address.js';
import { openTable, Problem, upload } from './api.js';
import { carrySettings } from './carry.js';
import { Page, sharedDefaults } from './page.js';
import { describe } from './table.js';
import { showBanners } from './ui/banners.js';
import { fill, h } from './ui/dom.js';
import { count } from './ui/format.js';
import { holdHeight, setProblem, showSettings, withProgress } from './ui/status.js';
import * as compare from './views/compare.js';
import * as data from './views/data.js';
import * as example from './views/example.js';
import * as explore from './views/explore.js';
import * as fuzzy from './views/fuzzy.js';
import * as relax from './views/relax.js';
import * as search from './views/search.js';

// A view's module exports the function that draws it, its `defaults` for a table, its `purpose`, and the page of the `manual` that explains it.
const views = new Map([
  ['compare', ['Compare', compare]], ['search', ['Search', search]], ['fuzzy', ['Fuzzy', fuzzy]], ['example', ['By example', example]],
  ['relax', ['Relax', relax]], ['explore', ['Explore', explore]], ['data', ['Data', data]],
]);
let loaded;
let page;
let latestVisit = 0;

function link(view, text, attributes = {}) {
  const address = () => addressWith('', { view }, sharedDefaults);
  const update = (event) => { event.currentTarget.href = address(); };
  const onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(address());
  };
  return h('a', { href: address(), onclick, onpointerdown: update, onfocus: update, ...attributes }, text);
}

function readShared() {
  const shared = readSettings('', sharedDefaults);
  return views.has(shared.view) ? shared : { ...shared, view: sharedDefaults.view };
}

/** Shows what the address asks for. */
async function show(event) {
  let shared = readShared();
  const focusedId = document.activeElement.id;
  const source = JSON.stringify([shared.file, shared.reading]);
  const visit = ++latestVisit;
  const before = loaded;
  let failure = null;
  if (loaded?.source !== source) {
    try {
      const table = await withProgress('Reading the file…', (onProgress, signal) => openTable(shared.file, shared.reading, onProgress, signal));
      if (!table) throw new Problem('Reading the file was cancelled. Reload the page to try again.');
      loaded = { source, file: shared.file, table: describe(table) };
    } catch (problem) {
      failure = problem;
    }
  }

  if (visit !== latestVisit) return;
  let lostColumns = [];
  if (event?.state?.rereads && !failure && before?.file === shared.file) {
    const carried = parameters();
    lostColumns = carrySettings(carried, before.table, loaded.table, views);
    record(`?${carried}`);
    shared = readShared();
  }

  if (page?.shared.view === shared.view) holdHeight();
  page?.close();
  page = new Page(failure ? null : loaded.table, shared);
  setProblem('file', failure);
  drawHeader(page.table, shared.view);
  drawPurpose(failure ? data : views.get(shared.view)[1]);
  showBanners(page.table, shared, link('data', 'Check it under Data'), lostColumns);
  try {
    (failure ? data.unreadable : views.get(shared.view)[1].default)(page);
  } catch (error) {
    console.error(error);
    for (const id of ['controls', 'view']) fill(document.getElementById(id));
    setProblem('file', new Problem('The settings in this address do not fit this table. Remove them from the address to start afresh.'));
  }
  document.getElementById(focusedId)?.focus({ preventScroll: true });
}

function drawHeader(table, current) {
  document.title = `${views.get(current)[0]} · Diversify.Linq playground`;
  document.getElementById('table-name').textContent = table ? `${table.name} · ${count(table.rowCount, 'row')}` : '';
  fill(document.getElementById('views'), [...views].map(([view, [title]]) => link(view, title, {
    id: `view-${view}`,
    class: view === 'data' && table?.doubts.length > 0 && 'doubted',
    'aria-current': view === current && 'page',
  })));
}

function drawPurpose({ purpose, manual }) {
  const href = `manual/docs/${manual.replace(/#|$/, '.md$&')}`;
  fill(document.getElementById('purpose'), purpose, ' ', h('a', { href, target: '_blank' }, 'Read the manual'));
}

async function openFile(file) {
  try {
    const id = await withProgress(`Uploading ${file.name}…`, (_, signal) => upload(file, signal));
    if (id) go(`?view=data&file=${id}`);
  } catch (problem) {
    setProblem('file', problem);
  }
}

document.getElementById('upload').addEventListener('change', ({ target }) => {
  if (target.files.length > 0) openFile(target.files[0]);
  target.value = '';
});
document.getElementById('controls').addEventListener('submit', (event) => event.preventDefault());
document.getElementById('settings').addEventListener('click',
  ({ target }) => showSettings(target.ariaExpanded !== 'true'));
addEventListener('keydown', ({ key }) => {
  const settings = document.getElementById('settings');
  if (key !== 'Escape' || settings.ariaExpanded !== 'true' || !settings.checkVisibility()) return;
  showSettings(false);
  if (!document.activeElement.closest('#results')) settings.focus();
});
document.querySelector('.skip').addEventListener('click', (event) => {
  event.preventDefault();
  document.getElementById('results').focus();
});
addEventListener('popstate', show);
show();
