import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Order, Report, Tasks } from './worker.js';

let current: Thread | undefined;

/** All handles share one thread, so the server's code is loaded once. It ends when it has been idle for a while. */
export const currentThread = (): Thread => (current ??= new Thread());

/** A worker thread, which the test's fake timers, HTTP mocks and blocking calls cannot reach. */
export class Thread {
  /** Why it ended, if that was not for lack of work. */
  failure: Error | undefined;
  readonly #worker: Worker;
  readonly #orders = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  #lastId = 0;
  #emulators = 0;

  constructor() {
    // A runner's flags would load its hooks and mocks there too. Yarn's Plug'n'Play finds no module without its own.
    const env = { ...process.env, ...(!process.versions.pnp && { NODE_OPTIONS: '' }) };
    let cause: Error | undefined;
    this.#worker = new Worker(join(__dirname, 'worker.js'), { execArgv: [], env })
      .on('message', (report: Report) => this.#receive(report))
      .on('error', (error: Error) => (cause = error))
      .on('exit', () => current === this && this.#fail(cause));
    this.#holdProcessIfBusy();
  }

  run<Task extends keyof Tasks>(task: Task, ...args: Parameters<Tasks[Task]>): ReturnType<Tasks[Task]> {
    return new Promise((resolve, reject) => {
      const id = ++this.#lastId;
      const checksCertificates = process.env.NODE_TLS_REJECT_UNAUTHORIZED !== '0';
      this.#worker.postMessage({ id, task, args, checksCertificates } satisfies Order);
      this.#orders.set(id, { resolve, reject });
      this.#holdProcessIfBusy();
    }) as ReturnType<Tasks[Task]>;
  }

  get #isBusy(): boolean {
    return this.#orders.size > 0 || this.#emulators > 0;
  }

  #holdProcessIfBusy(): void {
    if (this.#isBusy) this.#worker.ref();
    else this.#worker.unref();
  }

  #receive(report: Report): void {
    if ('fault' in report) return console.error(report.fault);
    if ('isIdle' in report) return this.#retireIfIdle();
    const order = this.#orders.get(report.id);
    this.#orders.delete(report.id);
    this.#emulators = report.emulators;
    this.#holdProcessIfBusy();
    // Made on this side, so that it is an `Error` of the test's own realm.
    if (report.error) order?.reject(Object.assign(new Error(report.error.message), report.error.details));
    else order?.resolve(report.result);
  }

  #retireIfIdle(): void {
    if (this.#isBusy || current !== this) return;
    current = undefined;
    void this.#worker.terminate();
  }

  #fail(cause: Error | undefined): void {
    current = undefined;
    this.failure = new Error(`The emulator's thread has ended: ${cause?.message ?? 'it was terminated'}`, { cause });
    if (this.#emulators > 0) console.error(cause?.stack ?? this.failure.message);
    for (const order of this.#orders.values()) order.reject(this.failure);
    this.#orders.clear();
  }
}
