import { connect } from '../../dist/src/index.js';
import { startServer } from '../../dist/src/server/server.js';

/** An emulator that shares the test's globals, as one from `startEmulator` does not. */
export async function startOnThisThread(database = ':memory:') {
  const { url, close } = await startServer({ database, host: '127.0.0.1', port: 0, demo: false });
  return { ...connect(url), close };
}
