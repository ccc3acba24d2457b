import { createTables } from './001-tables.js';
import { up as additions } from './002-additions.js';

/** In order, under the names that databases store. What a released migration makes never changes: add another. */
export const migrations = {
  '001-tables': createTables,
  '002-additions': additions,
};
