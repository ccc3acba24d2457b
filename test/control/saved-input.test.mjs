import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text as readText } from 'node:stream/consumers';
import { expect } from 'chai';
import iconv from 'iconv-lite';
import { openSqliteShop, toForm, treeOf } from '../legacy/wire.mjs';
import { scratchFolder } from '../support/databases.mjs';
import { receivepay } from '../support/processes.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { paymentsOf, request, visa } from '../support/shop.mjs';

const NAME = 'Zoé “€”';
const SAVED_AS = {
  'UTF-8 with a mark': (text) => iconv.encode(text, 'utf8', { addBOM: true }),
  "PowerShell's UTF-16": (text) => iconv.encode(`${text}\r\n`, 'utf16le', { addBOM: true }),
  'UTF-16 with no mark': (text) => iconv.encode(text, 'utf16be'),
  'Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
};

const originOf = (shop) => new URL(shop.urls.legacy).origin;
const planNamesOf = async (shop) => (await shop.control('GET', '/plans')).body.results.map(({ name }) => name);
const recur = { amount: '9.99', credit_card: visa, recur: { interval: 30 } };

describe('Input as it is saved', () => {
  for (const [encoding, save] of Object.entries(SAVED_AS)) {
    it(`is read in ${encoding}, as a control body and as a snapshot`, async () => {
      const [shop, copy] = [await openSqliteShop(), await openSqliteShop()];
      const send = (account, method, path, json) =>
        request(`${originOf(account)}/_emulator/accounts/${account.client_id}${path}`, {
          method,
          body: save(JSON.stringify(json)),
        });

      await send(shop, 'POST', '/plans', { name: NAME, amount: '1.00', interval: 30 });
      await send(copy, 'PUT', '/snapshot', await shop.snapshot());

      expect(await planNamesOf(copy)).to.deep.equal([NAME]);
    });
  }

  it('is refused by name where it would be misread', async () => {
    const shop = await openSqliteShop();
    const json = (name) => `{"amount": "1.00", "interval": 30,\n"name": "${name}"}`;
    const refusalOf = async (body) =>
      (await request(`${originOf(shop)}/_emulator/accounts/${shop.client_id}/plans`, { method: 'POST', body })).body
        .error;
    const mixed = Buffer.concat([Buffer.from(json('Zoé').slice(0, -2)), iconv.encode(' Noël"}', 'windows-1252')]);

    expect(await refusalOf(iconv.encode(json('Золото'), 'windows-1251'))).to.equal(
      'The text is neither UTF-8 nor Windows-1252: see line 2. Save it as UTF-8.',
    );
    expect(await refusalOf(mixed)).to.include('mixes UTF-8 with another encoding: see line 2');
    expect(await planNamesOf(shop)).to.deep.equal([]);
  });

  it('survives `account snapshot > file` in PowerShell, which decodes the output by a code page', async () => {
    const shop = await openSqliteShop();
    await shop.call('NewPlan', { name: NAME, amount: 1, interval: 30 });
    const account = (...args) => receivepay(['account', ...args, '--url', originOf(shop)]);
    const file = join(scratchFolder(), 'shop.json');

    const { stdout } = await account('snapshot', `${shop.client_id}`);
    writeFileSync(file, SAVED_AS["PowerShell's UTF-16"](iconv.decode(Buffer.from(stdout), 'cp437')));
    await shop.reset();
    await account('restore', `${shop.client_id}`, file);

    expect(await planNamesOf(shop)).to.deep.equal([NAME]);
  });
});

describe('A form joined with &amp;', () => {
  it('gets the cause named, and is in the journal without its values', async () => {
    const shop = await openSqliteShop();
    const body = toForm({ type: 'NewGateway', ...shop.authentication, login_id: 'merchant-login' }).replaceAll(
      '&',
      '&amp;',
    );

    const { text, headers } = await request(shop.urls.legacy, { method: 'POST', body });

    const [entry] = await shop.requests();
    expect(text).to.include('<error>1001</error>');
    expect(headers.get('x-emulator-reason')).to.include('joined with &amp; where & belongs');
    expect(entry.reason).to.equal(headers.get('x-emulator-reason'));
    expect(JSON.stringify(entry)).not.to.include('merchant-login');
  });

  it('makes no token, which would echo the card', async () => {
    const shop = await openSqliteShop();
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    const body = `public_key=${shop.public_key}&amp;number=${visa.card_num}`;

    const reply = await request(`${shop.urls.modern}/tokens`, { method: 'POST', headers, body });

    expect(reply.status).to.equal(400);
    expect(reply.body.messages[0].message).to.include('joined with &amp;');
  });
});

describe('A client that closes its half of the socket', () => {
  function sendAndClose(shop, fields) {
    const body = toForm(treeOf(shop, 'Recur', fields));
    const socket = connect(new URL(shop.urls.legacy).port, '127.0.0.1');
    return socket.end(`POST /api HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${body.length}\r\n\r\n${body}`);
  }

  it('gets its reply, even a late one', async () => {
    const shop = await openSqliteShop();

    const prompt = await readText(sendAndClose(shop, recur));
    await shop.addFault({ kind: 'delay', ms: 50 });
    const late = await readText(sendAndClose(shop, recur));

    expect(prompt).to.include('<recurring_id>1000<');
    expect(late).to.include('<recurring_id>1001<');
    expect(await paymentsOf(shop)).to.have.length(2);
  });

  it('holds up no notification, since it may have gone', async () => {
    const [shop, receiver] = [await openSqliteShop(), await startReceiver()];
    await shop.addFault({ kind: 'delay', ms: 600_000 });

    const socket = sendAndClose(shop, { ...recur, recur: { interval: 30, notification_url: receiver.url } });
    await receiver.until(3);

    socket.destroy();
    expect(receiver.actions()).to.include('recurring_charge');
  });
});
