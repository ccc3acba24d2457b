/** Runs the tasks that share a key one at a time, in the order they came. */
export class Queues<Key> {
  readonly #tails = new Map<Key, Promise<unknown>>();

  isBusy(key: Key): boolean {
    return this.#tails.has(key);
  }

  run<T>(key: Key, task: () => Promise<T>): Promise<T> {
    const leave = () => {
      if (this.#tails.get(key) === tail) this.#tails.delete(key);
    };
    const result = (this.#tails.get(key) ?? Promise.resolve()).then(task);
    const tail = result.then(leave, leave);
    this.#tails.set(key, tail);
    return result;
  }
}
