// Node ends a process whose heap is full, with every account on it. What may be large is weighed before it is held.
import { getHeapStatistics } from 'node:v8';
import { UserError } from './errors.js';

/** The most that one request may hold at once. Writing it as JSON makes several copies. */
export const MAX_HELD_BYTES = Math.min(getHeapStatistics().heap_size_limit / 8, 400 * 1024 * 1024);

/** About what a member of an object or a list takes, besides its text. */
export const VALUE_BYTES = 16;

/** About how many bytes of the heap a JSON value takes. */
export function weightOf(value: unknown): number {
  if (typeof value === 'string') return VALUE_BYTES + value.length;
  if (typeof value !== 'object' || value === null) return VALUE_BYTES;
  let weight = 2 * VALUE_BYTES;
  if (Array.isArray(value)) for (const item of value) weight += weightOf(item);
  else for (const name in value) weight += name.length + weightOf((value as Record<string, unknown>)[name]);
  return weight;
}

export class PageTooLargeError extends UserError {
  constructor() {
    super("The page's records are too large for this server's memory. Ask for fewer at a time.", 413);
  }
}
