// Node ends a process whose heap is full, with every account on it. What may be large is weighed before it is held.
import { getHeapStatistics } from 'node:v8';

/** The most that one request may hold at once. Writing it as JSON makes several copies. */
export const MAX_HELD_BYTES = Math.min(getHeapStatistics().heap_size_limit / 8, 400 * 1024 * 1024);

/** About what a member of an object or a list takes, besides its text. */
export const VALUE_BYTES = 16;
