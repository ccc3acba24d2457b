import type { Books } from '../../accounts/books.js';
import type { Runtime } from '../../runtime/runtime.js';

class Undo<T> extends Error {
  constructor(readonly result: T) {
    super('A dry run is always undone.');
  }
}

/** Does the work on the account's real books, with no fault in its way, and then rolls the transaction back. */
export function dryRun<T>(runtime: Runtime, accountId: number, work: (books: Books) => Promise<T>): Promise<T> {
  const workAndUndo = async (books: Books): Promise<never> => {
    books.account.faults = [];
    throw new Undo(await work(books));
  };
  return runtime.bookkeeper.write(accountId, workAndUndo).catch((error: unknown) => {
    if (error instanceof Undo) return error.result as T;
    throw error;
  });
}
