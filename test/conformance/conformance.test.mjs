import { readdirSync } from 'node:fs';
import { expect } from 'chai';
import { ROOT, run } from '../support/processes.mjs';
import { IS_THOROUGH, variations } from '../support/repeats.mjs';
import { describeOnEachDatabase } from '../support/shop.mjs';

const cwd = `${ROOT}test/conformance`;
const transcriptsIn = (folder) => readdirSync(`${cwd}/${folder}`).filter((name) => name.endsWith('.txt'));
const FOLDERS = readdirSync(cwd, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);
/** Day by day on MariaDB, a transcript makes hundreds of commits, and each waits for the disk. */
const LIMIT_PER_TRANSCRIPT_MS = 15_000;
const transcriptCount = FOLDERS.flatMap(transcriptsIn).length;

describeOnEachDatabase('The transcripts', (site) => {
  function itReplays(title, ...options) {
    const timeout = transcriptCount * LIMIT_PER_TRANSCRIPT_MS;
    it(title, async () => {
      const args = ['replay.mjs', '--url', site.emulator.url, ...options, ...FOLDERS];
      const { stdout, stderr } = await run(process.execPath, args, { cwd, timeout });
      expect(stdout + stderr).to.equal(`${transcriptCount} passed, 0 failed\n`);
    }).timeout(timeout);
  }

  if (IS_THOROUGH) itReplays('replay day by day');
  for (const transport of variations(['xml', 'form', 'multipart', 'json'])) {
    itReplays(`replay in jumps, sent as ${transport}`, '--jump', '--transport', transport);
  }
});
