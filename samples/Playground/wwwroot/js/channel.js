import { ask, Problem } from './api.js';
import { keepFocus, setBusy, setProblem } from './ui/status.js';

// A request this young may finish before the next is sent. Otherwise a dragged slider would show nothing until it stopped.
const graceMilliseconds = 120;

/** Asks one question again and again as settings change. Stale requests are cancelled, and a refusal keeps the last answer. */
export class Channel {
  #table;
  #question;
  #show;
  #closed;
  #wanted;
  #running;
  #hasFailed = false;

  constructor(table, question, show, closed) {
    this.#table = table;
    this.#question = question;
    this.#show = show;
    this.#closed = closed;
    closed.addEventListener('abort', () => {
      this.#running?.controller.abort();
      setProblem(this, null);
    });
  }

  /** Tells whether a new answer is on its way: the settings differ from the last ones, or those failed. Null asks nothing. */
  ask(settings) {
    const body = JSON.stringify(settings);
    if (body === this.#wanted && !this.#hasFailed) return false;
    [this.#wanted, this.#hasFailed] = [body, false];
    const running = this.#running;
    if (running) running.timer ??= setTimeout(() => running.controller.abort(), running.started + graceMilliseconds - performance.now());
    else this.#run();
    return true;
  }

  /** The similarity is set under Data, so a message about it that other views show must say where to look. */
  #located(problem) {
    const [, property, part] = /^similarity\.(.+)\.(weight|tolerance)$/.exec(problem.field) ?? [];
    const column = !document.getElementById(problem.field) && this.#table.find(property);
    return column ? new Problem(`The ${part} of ${column.name}, under Data: ${problem.message}`) : problem;
  }

  async #run() {
    setBusy(this, true);
    let body, signal;
    do {
      body = this.#wanted;
      this.#running = { controller: new AbortController(), started: performance.now() };
      signal = this.#running.controller.signal;
      try {
        const answer = body !== 'null' && await ask(this.#table, this.#question, body, signal);
        signal.throwIfAborted();
        setProblem(this, null);
        if (answer) keepFocus(() => this.#show(answer, JSON.parse(body)));
      } catch (problem) {
        this.#hasFailed = !signal.aborted && body === this.#wanted;
        if (this.#hasFailed) setProblem(this, this.#located(problem));
      }
      clearTimeout(this.#running.timer);
    } while (!this.#closed.aborted && (body !== this.#wanted || signal.aborted));
    this.#running = undefined;
    setBusy(this, false);
  }
}
