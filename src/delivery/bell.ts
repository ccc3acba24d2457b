/** Lets tasks sleep until something has changed, after which they look for themselves. */
export class Bell {
  readonly #sleepers = new Set<() => void>();

  readonly ring = (): void => {
    for (const wake of this.#sleepers) wake();
  };

  /** Resolves at the next ring, or after `ms` if there is none. */
  next(ms?: number): Promise<void> {
    return new Promise((resolve) => {
      const wake = () => {
        clearTimeout(timer);
        this.#sleepers.delete(wake);
        resolve();
      };
      const timer = ms === undefined ? undefined : setTimeout(wake, ms);
      this.#sleepers.add(wake);
    });
  }
}
