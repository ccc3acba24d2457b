/** Enough to hide the network's delay, and little enough for an old server. */
export const AT_ONCE = 4;

/** Works through the items in order, a few at a time. Work that has begun is finished, even after a stop or an error. */
export async function eachAtOnce<T>(
  items: readonly T[],
  width: number,
  work: (item: T) => Promise<void>,
  shouldStop: () => boolean,
): Promise<void> {
  const errors: unknown[] = [];
  let next = 0;
  const worker = async () => {
    while (next < items.length && errors.length === 0 && !shouldStop())
      await work(items[next++] as T).catch((error: unknown) => void errors.push(error));
  };
  await Promise.all(Array.from({ length: width }, worker));
  if (errors.length > 0) throw errors[0];
}
