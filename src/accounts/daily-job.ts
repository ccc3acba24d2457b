import type { ColumnOf } from '../store/records.js';
import type { Row, Table } from '../store/table.js';
import type { Books } from './books.js';

/**
 * One step of the daily run. A column of the table names the day on which a row next needs it, and `run` must
 * move that day past today or clear it. So the run needs no cursor to resume after a crash, and days on which
 * no row is due can be skipped.
 */
export interface DailyJob {
  table: Table;
  column: string;
  run(books: Books, rows: Row[]): void | Promise<void>;
}

export const dailyJob = <R extends Row>(
  table: Table<R>,
  column: ColumnOf<R>,
  run: (books: Books, rows: R[]) => void | Promise<void>,
): DailyJob => ({ table, column, run });
