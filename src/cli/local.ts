// What the commands that open a database themselves share.
import type { Runtime } from '../runtime/runtime.js';
import { runJob, type Job } from './job.js';

/** Nothing runs in the background here: no clock moves, and nothing is sent. */
export async function withDatabase<T>(
  database: string,
  work: (job: Job & { runtime: Runtime }) => Promise<T>,
): Promise<T> {
  const { Runtime } = await import('../runtime/runtime.js');
  const runtime = await Runtime.open({ database });
  try {
    return await runJob((job) => work({ runtime, ...job }));
  } finally {
    await runtime.close();
  }
}
