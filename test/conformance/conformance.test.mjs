import { readdirSync } from 'node:fs';
import { expect } from 'chai';
import { ROOT, run } from '../support/processes.mjs';
import { describeOnEachDatabase } from '../support/shop.mjs';

const cwd = `${ROOT}test/conformance`;
const FOLDERS = ['recurring', 'lives', 'documented', 'supporting'];
const transcriptCount = FOLDERS.flatMap((folder) => readdirSync(`${cwd}/${folder}`)).length;

describeOnEachDatabase('The transcripts', (site) => {
  const replay =
    (...options) =>
    async () => {
      const { stdout, stderr } = await run(
        process.execPath,
        ['replay.mjs', '--url', site.emulator.url, ...options, ...FOLDERS],
        { cwd },
      );
      expect(stdout + stderr).to.equal(`${transcriptCount} passed, 0 failed\n`);
    };

  it('replay day by day', replay());
  for (const transport of ['xml', 'form', 'multipart', 'json']) {
    it(`replay in jumps, sent as ${transport}`, replay('--jump', '--transport', transport));
  }
});
