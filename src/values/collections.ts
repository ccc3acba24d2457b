export function chunksOf<T>(items: readonly T[], size: number): T[][] {
  const chunks: T[][] = [];
  for (let start = 0; start < items.length; start += size) chunks.push(items.slice(start, start + size));
  return chunks;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) ensure(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** The map's value for the key, made on first use. */
export function ensure<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

export function pick<T, K extends keyof T>(source: T, keys: readonly K[]): Pick<T, K> {
  const picked = {} as Pick<T, K>;
  for (const key of keys) picked[key] = source[key];
  return picked;
}

/**
 * `{ ...first, ...second }`, for code that runs on every request or payment. In Node 20, a literal that begins with a
 * spread and then adds members takes ten times as long, and gives each object a shape of its own.
 */
export const merged = <First extends object, Second extends object>(first: First | undefined, second: Second) =>
  Object.assign({}, first, second) as First & Second;

export const isEmpty = (changes: object): boolean => Object.values(changes).every((value) => value === undefined);

/** Without the members that are `undefined`, which would overwrite others in a spread. */
export const definedIn = <T extends object>(source: T): Partial<T> =>
  Object.fromEntries(Object.entries(source).filter(([, value]) => value !== undefined)) as Partial<T>;

/** A list that is never held whole: each walk over it makes its batches anew. */
export class LazyList<T> {
  constructor(readonly batches: () => Iterable<T[]>) {}

  *[Symbol.iterator](): Iterator<T> {
    for (const batch of this.batches()) yield* batch;
  }

  map<U>(change: (item: T) => U): LazyList<U> {
    const { batches } = this;
    return new LazyList(function* () {
      for (const batch of batches()) yield batch.map(change);
    });
  }
}
