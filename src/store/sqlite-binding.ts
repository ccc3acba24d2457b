import { createRequire } from 'node:module';
import type Sqlite from 'better-sqlite3';
import { UserError } from '../values/errors.js';
import { messageOf } from '../values/text.js';

/** What better-sqlite3 13 is built for. On an older Node it does not throw: it crashes the process. */
const NODE_API_OF_13 = 10;

/** knex loads the driver too, and a project may hold two copies. */
const requireAsKnex = createRequire(require.resolve('knex'));

/** Says in one line what to do if better-sqlite3's native code cannot run on this Node. */
export function loadSqlite(): typeof Sqlite {
  const { version } = requireAsKnex('better-sqlite3/package.json') as { version: string };
  const shipsBinaries = parseInt(version) >= 13;
  const installed = `better-sqlite3 ${version}`;
  if (shipsBinaries && Number(process.versions.napi) < NODE_API_OF_13) {
    throw new UserError(
      `${installed} needs Node 22.14 or later, and this is ${process.version}. Upgrade Node, or run "npm install --save-dev better-sqlite3@12".`,
    );
  }
  try {
    const Database = requireAsKnex('better-sqlite3') as typeof Sqlite;
    new Database(':memory:').close();
    return Database;
  } catch (error) {
    throw new UserError(
      shipsBinaries
        ? `${installed} cannot be loaded on this system: ${messageOf(error).split('\n')[0]}`
        : `${installed} has not been compiled for Node ${process.version}. Run "npm rebuild better-sqlite3" with install scripts allowed or, on Node 22.14 or later, "npm install --save-dev better-sqlite3@13".`,
    );
  }
}
