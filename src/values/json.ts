import { randomUUID } from 'node:crypto';

/** Unguessable, so that no user's text is taken for a marked number. */
const BIGINT_MARK = randomUUID();
const MARKED = new RegExp(`"${BIGINT_MARK}(-?\\d+)"`, 'g');

/** `JSON.stringify` that writes a bigint as an exact number. */
export const stringifyExact = (value: unknown): string =>
  JSON.stringify(value, (_, member: unknown) => (typeof member === 'bigint' ? BIGINT_MARK + member : member)).replace(
    MARKED,
    '$1',
  );

/** `undefined` if it is not JSON. `JSON.parse` would throw a message that quotes the text, whatever that holds. */
export function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A deep copy of a JSON value. `structuredClone` is far slower with small ones. */
export function copyOf<T>(value: T): T {
  if (Array.isArray(value)) return value.map(copyOf) as T;
  if (!isPlainObject(value)) return value;
  const copy: Record<string, unknown> = { ...value };
  for (const name in copy) if (typeof copy[name] === 'object') copy[name] = copyOf(copy[name]);
  return copy as T;
}

export function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || Object.values(value).some((member) => isDeeperThan(member, depth - 1));
}
