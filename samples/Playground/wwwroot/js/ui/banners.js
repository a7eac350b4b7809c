import { fill, h } from './dom.js';

// For each guess of the reader, the view that announced it. No other view repeats it.
const announcedIn = new Map();

/** The reader's notes. Those that end in the same advice share a banner, which gives it once. */
export function noteBanners(notes, accept) {
  const adviceOf = ({ message }) => /(?<=\. )[^.“”]+\.$/.exec(message)?.[0];
  const kindOf = (note) => (note.offer ? note.message : note.isDoubt ? adviceOf(note) ?? note.message : '');
  return [...Map.groupBy(notes, kindOf).values()].map((alike) => {
    const advice = (alike.length > 1 && alike[0].isDoubt && adviceOf(alike[0])) || '';
    const lines = new Set([...alike.map(({ message }) => message.slice(0, message.length - advice.length)), advice]);
    return h('div', { class: `notice ${alike[0].isDoubt ? 'doubt' : ''}` },
      h('div', {}, [...lines].map((line) => line && h('p', {}, line))),
      alike[0].offer && h('button', { type: 'button', onclick: () => accept(alike[0].offer.reading) }, alike[0].offer.label));
  });
}

/** The messages above a view: guesses that the visitor has not yet been told of, and settings just dropped. */
export function showBanners(table, { view, file }, dataLink, lostColumns) {
  const guesses = (table?.doubts ?? []).map((doubt) => `${file} ${doubt.message}`);
  const fresh = view === 'data' ? [] : guesses.filter((guess) => (announcedIn.get(guess) ?? view) === view);
  for (const [guess, where] of announcedIn) if (where !== view) announcedIn.set(guess, false);
  fresh.forEach((guess) => announcedIn.set(guess, view));
  fill(document.getElementById('banners'),
    fresh.length > 0 && h('p', { class: 'notice doubt' }, 'Reading this file took a guess.', dataLink),
    lostColumns.length > 0 && h('p', { class: 'notice' },
      `Settings on ${lostColumns.join(', ')} no longer fit, and were dropped. Back restores them.`));
}
