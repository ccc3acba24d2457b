import { expect } from 'chai';
import { startEmulator } from '../../dist/src/index.js';
import { receivepay } from '../support/processes.mjs';
import { openShop } from '../support/shop.mjs';

const RECUR = [
  'Recur',
  'amount=9.99',
  'recur.interval=30',
  'recur.notification_url=http://127.0.0.1:9/hook',
  ...['card_num=4242424242424242', 'name=Zoë Tester', 'exp_month=12', 'exp_year=2099'].map(
    (field) => `credit_card.${field}`,
  ),
];

describe('The commands for porting', () => {
  let emulator;
  before(async () => {
    emulator = await startEmulator();
  });
  after(() => emulator.close());
  const command = (...args) => receivepay(args, { env: { RECEIVEPAY_URL: emulator.url } });

  it('translate a call, send it to /v1, and compare the two accounts', async () => {
    const [old, ported] = [(await openShop(emulator)).api_id, (await openShop(emulator)).api_id];
    const { stdout } = await command('translate', ...RECUR, '--account', old);
    const [, verb, path, body] = /^(POST) (\S+)\n(\{[^]*\})\n\nNote, notification_url: /.exec(stdout);
    await command('call', ...RECUR, '--account', old);
    const { recurring_charge_id } = JSON.parse((await command('call', verb, path, body, '--account', ported)).stdout);

    expect(await command('compare', old, ported)).to.include({
      code: 0,
      stdout: 'The port bills the same through 2033-01-19: 25 payments of 1 payer.\n',
    });

    await command('call', 'PATCH', `/recurring/charges/${recurring_charge_id}`, 'schedule.end=', '--account', ported);
    const failure = await command('compare', old, ported);
    expect(failure.code).to.equal(1);
    expect(failure.stdout).to.match(/\n- Zoë Tester, card 4242: on 2032-02-04 .*\[default_end\]/);

    const accepted = await command('compare', old, ported, '--ignore', 'card_end,default_end', '--json');
    expect([accepted.code, JSON.parse(accepted.stdout).ignored]).to.deep.equal([0, { default_end: 1 }]);
  });

  it('exit with 1 and the reason when something is refused', async () => {
    const { api_id } = await openShop(emulator);
    const refusals = [
      [['compare', api_id, api_id], 'always equals itself'],
      [['translate', 'NewPlan', '--account', api_id], 'has no counterpart'],
      [['call', 'POST', '/charges', 'amount=0', '--account', api_id], 'Amount is less than the minimum'],
      [['call', 'POST', '/charges', '{amount', '--account', api_id], 'is not JSON'],
    ];

    for (const [args, reason] of refusals) {
      const { code, stderr } = await command(...args);
      expect([code, stderr.includes(reason)], stderr).to.deep.equal([1, true]);
    }
  });
});
