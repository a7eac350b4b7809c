/** A refusal by the server. `field` names the control at fault, if one is. */
export class Problem extends Error {
  constructor(message, field = '') {
    super(message);
    this.field = field;
  }
}

const unreachable = 'The playground does not answer. Is it still running?';

async function send(method, path, body, signal) {
  let response;
  try {
    response = await fetch(path, { method, headers: { 'Content-Type': 'application/json' }, body, signal });
  } catch (error) {
    throw signal.aborted ? error : new Problem(unreachable);
  }
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({ message: `The playground failed (${response.status}). Its console says why.` }));
  throw new Problem(refusal.message, refusal.field);
}

export const ask = async (table, question, body, signal) => (await send('POST', `api/tables/${table.id}/${question}`, body, signal)).json();

/** Reads a file that the server has into a table. The answer is a line of JSON for each step. */
export async function openTable(file, reading, onProgress, signal) {
  const response = await send('POST', 'api/tables', JSON.stringify({ file, reading }), signal);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let pending = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (pending + chunk.value).split('\n');
    pending = lines.pop();
    for (const step of lines.map((line) => JSON.parse(line))) {
      if (step.message) throw new Problem(step.message);
      if (step.table) return step.table;
      onProgress(step.progress);
    }
  }
  throw new Problem(unreachable);
}

/** Sends a file and gives its id. */
export async function upload(file, signal) {
  const limits = await (await send('GET', 'api/limits', undefined, signal)).json();
  if (file.size > limits.fileBytes) throw new Problem(limits.fileTooLarge);
  return (await (await send('PUT', `api/files?name=${encodeURIComponent(file.name)}`, file, signal)).json()).file;
}
