import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { Store } from '../../dist/src/store/store.js';
import { MARIADB, MYSQL_URL, queryMysql, scratchFolder } from '../support/databases.mjs';
import { installMariadb } from '../support/own-mariadb.mjs';
import { run } from '../support/processes.mjs';
import { needTool } from '../support/tools.mjs';

/** Resolves to "TLS" or "plain", as the server sees the store's connection, or to why it did not open. */
async function outcomeOf(url) {
  try {
    const store = await Store.open(url);
    const [[, cipher]] = await store.query("show session status like 'Ssl_cipher'", []).finally(() => store.close());
    return cipher ? 'TLS' : 'plain';
  } catch (error) {
    return error.message;
  }
}

describe('A MySQL URL', () => {
  for (const [query, refusal] of Object.entries({
    'sslmode=require': 'unknown option "sslmode"',
    'password=hunter2': 'unknown option "password"',
    'ssl-mode=yes': 'Use one of DISABLED, PREFERRED, REQUIRED, VERIFY_CA, VERIFY_IDENTITY',
    'ssl-mode=REQUIRED&ssl-mode=DISABLED': 'two values',
    'ssl-mode=REQUIRED&ssl-ca=ca.pem': 'nothing is checked against ssl-ca',
    'ssl-mode=REQUIRED&ssl=false': 'not both',
    'ssl-cert=cert.pem': 'ssl-cert and ssl-key together',
    'ssl-ca=no-such-file.pem': 'ssl-ca cannot be read',
  })) {
    it(`is refused with ${query}, before anything connects`, async () => {
      expect(await outcomeOf(`mysql://ada:hunter2@127.0.0.1:1/test?${query}`))
        .to.include(refusal)
        .and.not.include('hunter2');
    });
  }

  it('takes a name under localhost for this machine', async function () {
    if (!MARIADB || new URL(MYSQL_URL).hostname !== '127.0.0.1') this.skip();

    expect(await outcomeOf((await MARIADB.create()).replace('127.0.0.1', 'db.localhost'))).to.equal('plain');
  });
});

describe('A MariaDB with TLS and a wait_timeout of one second', () => {
  let mariadb, own, other;

  async function newCertificate(names) {
    const [cert, key] = ['cert', 'key'].map((name) => `${scratchFolder()}/${name}.pem`);
    const kind = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes'];
    const subject = ['-subj', '/CN=test', '-addext', `subjectAltName=${names}`];
    expect(await run('openssl', ['req', '-x509', ...kind, '-keyout', key, '-out', cert, ...subject])).to.include({
      code: 0,
    });
    return { cert, key };
  }

  before(async function () {
    if (!MARIADB) this.skip();
    needTool(this, 'openssl');
    [own, other] = [await newCertificate('IP:127.0.0.1'), await newCertificate('DNS:localhost')];
    mariadb = await installMariadb(needTool(this, 'mariadbd'));
    await mariadb.start([
      `--ssl-cert=${own.cert}`,
      `--ssl-key=${own.key}`,
      `--ssl-ca=${other.cert}`,
      '--wait-timeout=1',
    ]);
  });
  after(() => mariadb?.stop('SIGKILL'));

  const byName = () => mariadb.url.replace('127.0.0.1', 'localhost');

  it('is reached in the mode that the URL asks for', async () => {
    const outcomes = [];
    for (const mode of ['DISABLED', 'PREFERRED', 'required'])
      outcomes.push(await outcomeOf(`${mariadb.url}?ssl-mode=${mode}`));
    outcomes.push(await outcomeOf(`${byName()}?ssl-mode=VERIFY_CA&ssl-ca=${own.cert}`));
    outcomes.push(await outcomeOf(`${mariadb.url}?ssl-mode=VERIFY_IDENTITY&ssl-ca=${own.cert}`));

    expect(outcomes).to.deep.equal(['plain', 'TLS', 'TLS', 'TLS', 'TLS']);
  });

  it('is refused if its certificate is not trusted, or is for another host', async () => {
    expect(await outcomeOf(`${mariadb.url}?ssl-mode=VERIFY_IDENTITY`)).to.match(/^Cannot open .*self.signed/);
    expect(await outcomeOf(`${mariadb.url}?ssl-mode=VERIFY_CA&ssl-ca=${other.cert}`)).to.match(
      /^Cannot open .*self.signed/,
    );
    expect(await outcomeOf(`${byName()}?ssl-ca=${own.cert}`)).to.match(/^Cannot open .*does not match/);
  });

  it("is shown the client's certificate", async () => {
    await queryMysql(mariadb.url, 'create user ada@localhost require x509');
    await queryMysql(mariadb.url, 'grant all on test.* to ada@localhost');
    const url = `${mariadb.url.replace('root', 'ada')}?ssl-ca=${own.cert}`;

    expect(await outcomeOf(url)).to.include('Access denied');
    expect(await outcomeOf(`${url}&ssl-cert=${other.cert}&ssl-key=${other.key}`)).to.equal('TLS');
  });

  it("is reached with mysql2's own options", async () => {
    const bySocket = `mysql://root@localhost:1/test?socketPath=${mariadb.socketPath}&timezone=Z&connectionLimit=5`;

    expect(await outcomeOf(bySocket)).to.equal('plain');
    expect(await outcomeOf(`${mariadb.url}?compress=true&ssl={"rejectUnauthorized":false}`)).to.equal('TLS');
  });

  describe('keeps a named lock from other servers', () => {
    let holder, rival;
    beforeEach(async () => ([holder, rival] = [await Store.open(mariadb.url), await Store.open(mariadb.url)]));
    afterEach(() => Promise.all([holder.close(), rival.close()]));

    async function isFree() {
      let wasFree = false;
      await rival.withFreeLock('work', async () => (wasFree = true));
      return wasFree;
    }
    const holderId = async () => (await queryMysql(mariadb.url, "select is_used_lock(sha1('test work')) as id"))[0].id;

    it('while its holder is silent for longer than that', async () => {
      expect(await queryMysql(mariadb.url, 'select @@global.wait_timeout as seconds')).to.deep.equal([{ seconds: 1 }]);
      await holder.withLock('work', async () => {
        // The database's clock cannot be moved. Blocking the thread stops the heartbeat too.
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1_500);
        expect(await isFree()).to.equal(false);
      });

      expect(await isFree()).to.equal(true);
    });

    it('by taking it again when its connection has been cut', async () => {
      await holder.withLock('work', async () => {
        const cut = await holderId();
        await queryMysql(mariadb.url, `kill ${cut}`);
        while ([cut, null].includes(await holderId())) await sleep(50);

        expect(await isFree()).to.equal(false);
      });

      expect(await isFree()).to.equal(true);
    });
  });

  it('is refused once it has no TLS, unless the URL only prefers that', async () => {
    await mariadb.stop('SIGKILL');
    await mariadb.start(['--skip-ssl', '--wait-timeout=1']);

    expect(await outcomeOf(`${mariadb.url}?ssl-mode=REQUIRED`)).to.match(/^Cannot open .*secure connection/);
    expect(await outcomeOf(`${mariadb.url}?ssl-mode=PREFERRED`)).to.equal('plain');
  });
});
