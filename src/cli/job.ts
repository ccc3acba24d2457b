import { UserError } from '../values/errors.js';

const LOG_EVERY_MS = 10_000;

export interface Job {
  /** Aborts on Ctrl-C, so that the work can clear up. A second Ctrl-C ends the process. */
  signal: AbortSignal;
  onProgress: (text: string) => void;
}

/** A terminal gets one line that changes, and a log a line now and then. */
function progressOnStderr(): Job['onProgress'] {
  const { stderr } = process;
  let loggedAt = performance.now();
  return (text) => {
    if (stderr.isTTY) stderr.write(`\r\x1b[K${text.slice(0, (stderr.columns || 80) - 1)}`);
    else if (text !== '' && performance.now() - loggedAt >= LOG_EVERY_MS) {
      loggedAt = performance.now();
      console.error(text);
    }
  };
}

/** Long work, which shows its progress and can be interrupted. */
export async function runJob<T>(work: (job: Job) => Promise<T>): Promise<T> {
  const interruption = new AbortController();
  const interrupt = () => interruption.abort(new UserError('Interrupted.'));
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  const onProgress = progressOnStderr();
  try {
    return await work({ signal: interruption.signal, onProgress });
  } finally {
    onProgress('');
  }
}
