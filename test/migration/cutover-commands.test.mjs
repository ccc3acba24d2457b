import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect } from 'chai';
import { BIN, receivepay } from '../support/processes.mjs';
import { describeOnEachDatabase, request } from '../support/shop.mjs';
import { never, twoSides } from './two-sides.mjs';

describeOnEachDatabase('The cutover and verify commands', (site) => {
  let sides, flags;
  beforeEach(async () => {
    sides = await twoSides(site.emulator);
    await sides.old.subscribe();
    await sides.export();
    const options = { ...(await sides.servers()), requests: sides.files.requests };
    flags = Object.entries(options).map(([name, value]) => `--${name.replace('_', '-')}=${value}`);
  });
  const cutover = (...more) => ['cutover', ...flags, '--methods', sides.files.methods, ...more];

  it('say who needs attention and what to do, and take --execute from no variable', async () => {
    await sides.old.subscribe();
    await sides.export();
    sides.setMethods({ 1000: sides.card });

    const { code, stdout, stderr } = await receivepay(cutover(), { env: { RECEIVEPAY_EXECUTE: '1' } });

    expect(stdout).to.match(/^These need attention:\n +1001 +no_method +The methods file has no method for it\.\n/);
    expect(stdout).to.match(/requests +2\nwould_move +1\nno_method +1 +Put the ID[^]*Nothing was changed\. Next: /);
    expect([code, stderr]).to.deep.equal([1, 'error: 1 of 2 requests would not be moved.\n']);
    expect(await sides.recurringCharges()).to.deep.equal([]);
  });

  it('find a move that a kill has left half done, and finish it', async () => {
    const { from } = await sides.through(({ name }) =>
      name === 'CancelRecurring' ? (child.kill('SIGKILL'), never()) : undefined,
    );
    const child = spawn(process.execPath, [BIN, ...cutover('--execute', '--from', from)]);
    expect(await once(child, 'exit')).to.deep.equal([null, 'SIGKILL']);

    const alarm = await receivepay(['verify', ...flags]);
    const finish = await receivepay(cutover('--execute', '--json'));

    expect(alarm.code).to.equal(1);
    expect(alarm.stdout).to.match(/^Urgent.*\n +1000 +billed_twice /);
    expect(finish.code).to.equal(0);
    expect(JSON.parse(finish.stdout)).to.deep.nested.include({ ok: true, 'counts.moved': 1 });
    expect((await sides.verify()).counts).to.include({ moved: 1 });
  });

  it('are offered by no control route', async () => {
    const { body } = await request(`${site.emulator.url}/openapi.json`);

    expect(Object.keys(body.paths).join())
      .to.include('/migration')
      .and.not.match(/cutover|verify/);
  });
});
