import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { userInfo } from 'node:os';
import { createInterface } from 'node:readline';
import { scratchFolder } from './databases.mjs';
import { freePort, run } from './processes.mjs';

/** A MariaDB server that a test may stop, unlike the one that it was given. */
export async function installMariadb(mariadbd) {
  const [folder, port] = [scratchFolder(), await freePort()];
  const settings = [
    '--no-defaults',
    `--datadir=${folder}/data`,
    `--user=${userInfo().username}`,
    '--innodb-log-file-size=8M',
  ];
  const installation = await run('mariadb-install-db', [...settings, '--auth-root-authentication-method=normal']);
  if (installation.code !== 0) throw new Error(installation.stderr);
  let child, exit;

  return {
    url: `mysql://root@127.0.0.1:${port}/test`,
    socketPath: `${folder}/socket`,
    async start(flags = []) {
      const address = ['--bind-address=127.0.0.1', `--port=${port}`, `--socket=${folder}/socket`];
      child = spawn(mariadbd, [...settings, ...address, ...flags], { stdio: ['ignore', 'ignore', 'pipe'] });
      exit = once(child, 'exit');
      for await (const line of createInterface(child.stderr)) if (line.includes('ready for connections')) break;
      child.stderr.resume();
    },
    signal: (signal) => child.kill(signal),
    stop: (signal) => (child.kill(signal), exit),
  };
}
