import { statSync, symlinkSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { expect } from 'chai';
import { SQLITE } from '../support/databases.mjs';
import { startOnThisThread } from '../support/same-thread.mjs';
import { openShop } from '../support/shop.mjs';

const handle = await open(new URL(import.meta.url));
await handle.close();
const fileHandles = Object.getPrototypeOf(handle);

/** Resolves when this process next sends the file to the disk. */
function nextFlushOf(path) {
  const { datasync } = fileHandles;
  return new Promise((resolve) => {
    fileHandles.datasync = async function () {
      await datasync.call(this);
      const flushed = await this.stat();
      if (flushed.ino !== statSync(path).ino) return;
      fileHandles.datasync = datasync;
      resolve(flushed);
    };
  });
}

describe("SQLite's log", () => {
  it('goes to the disk after a commit with no checkpoint, also when the database is a link', async () => {
    const [file, link] = [await SQLITE.create(), await SQLITE.create()];
    writeFileSync(file, '');
    symlinkSync(file, link);
    const emulator = await startOnThisThread(link);

    try {
      const [{ size }] = await Promise.all([nextFlushOf(`${file}-wal`), openShop(emulator)]);

      expect(size).to.be.above(0);
    } finally {
      await emulator.close();
    }
  });
});
