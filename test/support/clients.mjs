import { connect } from '../../dist/src/index.js';
import { asShop } from './shop.mjs';

/** The same account, reached through this server. */
export async function shopOn(server, clientId) {
  const emulator = connect(server.url);
  return asShop(emulator, await emulator.account(clientId));
}

/** Runs the task for 0 to `count - 1`, eight at a time. */
export async function inParallel(count, task) {
  let next = 0;
  const results = [];
  const work = async () => {
    for (let index = next++; index < count; index = next++) results[index] = await task(index);
  };
  await Promise.all(Array.from({ length: 8 }, work));
  return results;
}
