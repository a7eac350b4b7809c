import { card, fill, h, hint } from './dom.js';
import { count, milliseconds } from './format.js';

const tokens = /("(?:[^"\\]|\\.)*"|(?<![\p{L}\d_])\d+(?:\.\d+)?)|\b(var|await|new|public|class|protected|override|true|false)\b|(?<=\.)([A-Z]\w*)(?=[(<])/gu;

function highlighted(code) {
  const parts = [];
  let end = 0;
  for (const match of code.matchAll(tokens)) {
    parts.push(code.slice(end, match.index), h('span', { class: match[1] ? 'literal' : match[2] ? 'keyword' : 'call' }, match[0]));
    end = match.index + match[0].length;
  }
  return [...parts, code.slice(end)];
}

/** A card of C# with a button that copies it. */
export function codeCard(title, ...more) {
  const code = h('pre', { class: 'code', tabindex: 0 });
  const copy = h('button', { type: 'button', 'aria-live': 'polite' }, 'Copy');
  copy.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(code.textContent);
      copy.textContent = 'Copied';
    } catch {
      getSelection().selectAllChildren(code);
      copy.textContent = 'Press Ctrl+C';
    }
  });
  const show = (text) => {
    if (text === code.textContent) return;
    copy.textContent = 'Copy';
    fill(code, highlighted(text));
    // The query is at the end, under the declarations.
    if (text.startsWith('var')) code.scrollTop = code.scrollHeight;
  };
  return { element: card(title, copy, code, more), show };
}

/** The C# that gives a view's result, and the SQL that it sent. */
export function evidence(table) {
  const code = codeCard('C#', hint('The classes Row and RowsDb are under Data.'));
  const total = h('span', { class: 'hint rows-read' });
  const list = h('div');
  const show = ({ code: text, statements }) => {
    code.show(text);
    // Their results are not summed: several statements may return the same row, and some return counts.
    total.textContent = `${count(statements.length, 'statement')} on a table of ${count(table.rowCount, 'row')}`;
    const wasOpen = list.children.length === statements.length ? [...list.children].map((details) => details.open) : [];
    const largest = statements.reduce((a, b) => (b.rowsRead > a.rowsRead ? b : a), statements[0]);
    fill(list, statements.map((statement, index) => h('details', { open: wasOpen[index] ?? statement === largest },
      h('summary', {},
        `Statement ${index + 1} · ${count(statement.rowsRead, 'result')} · ${milliseconds(statement.milliseconds)}`),
      h('pre', { class: 'sql', tabindex: 0 }, statement.sql, statement.parameters.length > 0 && `\n\n${statement.parameters.join(', ')}`))));
  };
  return { code: code.element, sql: card('SQL', total, list), show };
}
