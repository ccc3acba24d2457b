// The README's program as a test, under each runner's default settings and with its fake timers on.
import assert from 'node:assert/strict';
import { Folder, INSTALL, README_OUTPUT, README_PROGRAM } from './project.mjs';

const NAMES = '{ EmulatorError, connect, cutover, startEmulator, verify }';

const tests = (fakeTimers) => `
  test("the README's program", async () => {
    ${fakeTimers};
    const printed = [];
    const console = { log: (...values) => printed.push(values.join(' ')) };
    ${README_PROGRAM.replace(/^import .*/, '')}
    same(printed, [${JSON.stringify(README_OUTPUT)}]);
  });

  test("connect(), with replies and errors of the test's own realm", async () => {
    ${fakeTimers};
    const emulator = await startEmulator();
    const shop = await connect(emulator.url).createAccount();
    const reply = await shop.call('NewPlan', { name: 'Gold', amount: '9.99', interval: 30 });
    const refusal = await shop.call('CancelRecurring', { recurring_id: 7 }).catch((error) => error);
    const failure = await startEmulator({ host: '0.0.0.0' }).catch((error) => error);
    await emulator.close();

    same(Object.getPrototypeOf(reply) === Object.prototype, true);
    same(reply, { response_code: 500, response_text: 'Plan created.', plan_id: 1000 });
    same([refusal instanceof EmulatorError, failure instanceof Error], [true, true]);
    same(failure.message, 'Other machines can reach 0.0.0.0, so --admin-token is required.');
  });

  test("migrate(), cutover() and verify(), which load their code on the test's thread", async () => {
    ${fakeTimers};
    const [emulator, now] = [await startEmulator(), '2030-01-15'];
    const [legacy, modern] = [await emulator.createAccount({ now }), await emulator.createAccount({ now })];
    const credit_card = { card_num: '4242424242424242', name: 'Ada Tester', exp_month: 12, exp_year: 2035 };
    await legacy.call('Recur', { amount: '9.99', credit_card, recur: { interval: 30 } });
    const { api_id, secret_key, urls } = legacy;
    const sides = { from: urls.legacy, api_id, secret_key, to: urls.modern, to_key: modern.secret_key, now };

    const { proven } = await legacy.migrate({ out: 'migration' });
    const planned = await cutover({ ...sides, requests: 'migration/requests.jsonl', methods: 'migration/cards.csv' });
    const verified = await verify({ ...sides, requests: 'migration/requests.jsonl' });
    await emulator.close();

    same([proven, planned.counts.no_method, verified.counts.not_moved], [true, 1, 1]);
  });`;

const SAME_BY_EXPECT = 'const same = (actual, expected) => expect(actual).toStrictEqual(expected);';

const jest = (major) => ({
  name: `Jest ${major}`,
  packages: [`jest@${major}`, `jest-environment-jsdom@${major}`],
  file: 'billing.test.js',
  text: `const ${NAMES} = require('receivepay-emulator'); ${SAME_BY_EXPECT} ${tests('jest.useFakeTimers()')}`,
  commands: ['node', 'jsdom'].map((env) => `npx --no -- jest --env=${env} --testTimeout=60000 --detectOpenHandles`),
  passed: /Tests: +3 passed, 3 total/,
});

export const NODE_TEST = {
  name: 'node:test',
  packages: [],
  file: 'billing.test.mjs',
  text: `
    import { deepStrictEqual as same } from 'node:assert';
    import { mock, test } from 'node:test';
    import ${NAMES} from 'receivepay-emulator';
    ${tests('mock.timers.reset(); mock.timers.enable()')}`,
  commands: ['node --test --test-reporter=tap'],
  passed: /^# pass 3$/m,
};

const VITEST = {
  // The last that runs on Node 20.
  name: 'Vitest 4',
  packages: ['vitest@4'],
  file: 'billing.test.mjs',
  text: `
    import { expect, test, vi } from 'vitest';
    import ${NAMES} from 'receivepay-emulator';
    ${SAME_BY_EXPECT} ${tests('vi.useFakeTimers()')}`,
  commands: ['forks', 'threads'].map((pool) => `npx --no -- vitest run --pool=${pool} --testTimeout=60000`),
  passed: /Tests +3 passed \(3\)/,
};

/** Each runner gets a folder inside the project, where it finds the package and no other runner. */
export function runUnder(project, { name, packages, file, text, commands, passed }) {
  const folder = new Folder(`${project.name}/${name.replace(/\W/g, '-')}`, { ...project.env, NO_COLOR: '1' });
  folder.write('package.json', {}).write(file, text);
  if (packages.length > 0) folder.run('npm', [...INSTALL, ...packages]);
  for (const command of commands) {
    const output = folder.run('/bin/sh', ['-c', `${command} 2>&1`]);
    assert.match(output, passed);
    assert.doesNotMatch(output, /open handle|did not exit/);
  }
}

export function runners(project) {
  for (const runner of [jest(29), jest(30), VITEST, NODE_TEST]) {
    runUnder(project, runner);
    console.log(`The README's program passes under ${runner.name}, with fake timers.`);
  }
}
