// These need no emulator, and run on the caller's thread.
import type { CutoverOptions, CutoverResult, VerifyOptions, VerifyResult } from '../migration/cutover/types.js';

const REQUIRED = ['requests', 'from', 'api_id', 'secret_key', 'to', 'to_key'] as const;

function requireText<Options>(call: string, options: Options, names: readonly (keyof Options & string)[]): void {
  const missing = names.filter((name) => typeof options?.[name] !== 'string');
  if (missing.length > 0) throw new TypeError(`${call} needs ${missing.join(', ')} as text.`);
}

/** Moves subscriptions from a legacy server to a modern one. With `execute: true`, and only then, it changes both. */
export async function cutover(options: CutoverOptions): Promise<CutoverResult> {
  requireText('cutover', options, [...REQUIRED, 'methods']);
  return (await import('../migration/cutover/cutover.js')).cutover(options);
}

/** Reads both servers, and says whether each request is billed once and as it asks. */
export async function verify(options: VerifyOptions): Promise<VerifyResult> {
  requireText('verify', options, REQUIRED);
  return (await import('../migration/cutover/verify.js')).verify(options);
}
