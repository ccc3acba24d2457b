// What the commands that open a database themselves share.
import type { Runtime } from '../runtime/runtime.js';
import { UserError } from '../values/errors.js';

export interface Job {
  runtime: Runtime;
  /** Aborts on Ctrl-C, so that the work can clear up. */
  signal: AbortSignal;
  onProgress: (text: string) => void;
}

/** Nothing runs in the background here: no clock moves, and nothing is sent. */
export async function withDatabase<T>(database: string, work: (job: Job) => Promise<T>): Promise<T> {
  const { Runtime } = await import('../runtime/runtime.js');
  const runtime = await Runtime.open({ database });
  const interruption = new AbortController();
  const interrupt = () => interruption.abort(new UserError('Interrupted.'));
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  const onProgress = (text: string) =>
    void (process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`));
  try {
    return await work({ runtime, signal: interruption.signal, onProgress });
  } finally {
    onProgress('');
    await runtime.close();
  }
}
