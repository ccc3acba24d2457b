import { createTables } from './001-tables.js';

/** In order, under the names that databases store. A released migration is never edited: add another. */
export const migrations = {
  '001-tables': createTables,
};
