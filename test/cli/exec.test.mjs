import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { expect } from 'chai';
import { scratchFolder } from '../support/databases.mjs';
import { BIN, receivepay } from '../support/processes.mjs';

const node = (program, ...args) => ['--', process.execPath, '--input-type=module', '-e', program, '--', ...args];

describe('receivepay exec', () => {
  it('gives the command an emulator and the demo keys, exits with its status, and leaves nothing behind', async () => {
    const cwd = scratchFolder();
    const program = `
      const { RECEIVEPAY_URL: url, RECEIVEPAY_API_ID: api_id, RECEIVEPAY_SECRET_KEY: secret_key } = process.env;
      const body = new URLSearchParams({ api_id, secret_key, type: 'GetPlans', format: 'json' });
      const { results } = await (await fetch(url + '/api', { method: 'POST', body })).json();
      const { public_key } = await (await fetch(url + '/_emulator/accounts/' + process.env.RECEIVEPAY_CLIENT_ID)).json();
      console.log(results, public_key === process.env.RECEIVEPAY_PUBLIC_KEY, process.argv.slice(1));
      process.exit(3);`;
    const env = { RECEIVEPAY_URL: 'http://127.0.0.1:1', RECEIVEPAY_DATABASE: 'shared.sqlite' };

    const result = await receivepay(['exec', ...node(program, '--version', 'a $b')], { cwd, env });

    expect(result).to.deep.equal({ code: 3, stdout: "4 true [ '--version', 'a $b' ]\n", stderr: '' });
    expect(readdirSync(cwd)).to.deep.equal([]);
  });

  it('passes the admin token on, and logs to standard error', async () => {
    const options = ['--admin-token', 'sesame', '--log-level', 'info'];

    const result = await receivepay(['exec', ...options, '--', process.execPath, BIN, 'clock', '--json']);

    expect(JSON.parse(result.stdout)).to.have.property('now');
    expect(result.stderr).to.include('GET /_emulator/accounts 200');
  });

  for (const [signal, handler, status] of [
    ['SIGTERM', `async () => process.exit((await fetch(process.env.RECEIVEPAY_URL + '/healthz')).status)`, 200],
    ['SIGINT', undefined, 130],
  ]) {
    it(`passes ${signal} on, and ${handler ? 'serves until the command ends' : 'reports it as a shell does'}`, async () => {
      const listen = handler ? `process.on('${signal}', ${handler});` : '';
      const program = `${listen} console.log('Ready.'); setTimeout(() => {}, 60_000);`;
      const child = spawn(process.execPath, [BIN, 'exec', ...node(program)]);
      await once(child.stdout, 'data');

      child.kill(signal);

      expect(await once(child, 'exit')).to.deep.equal([status, null]);
    });
  }

  it('leaves the command its own flags, even with no --', async () => {
    const { stdout } = await receivepay(['exec', process.execPath, '--version']);

    expect(stdout).to.equal(`${process.version}\n`);
  });

  it('names a command that it cannot run', async () => {
    expect(await receivepay(['exec', '--', 'no-such-command'])).to.deep.equal({
      code: 127,
      stdout: '',
      stderr: 'error: Cannot run "no-such-command": there is no such command.\n',
    });
  });
});
