import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'chai';
import { connect } from '../../dist/src/index.js';
import { DATABASES, scratchFolder } from '../support/databases.mjs';
import { receivepay, serve } from '../support/processes.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { itAtLength } from '../support/repeats.mjs';
import { asShop, modernVisa, openShop, paymentsOf, request } from '../support/shop.mjs';

// The server's own code takes more than half of this heap, and the records outweigh the rest.
const env = { NODE_OPTIONS: '--max-old-space-size=80' };
const RECORDS = 50;
const data = { note: 'x'.repeat(500_000) };

const snapshotUrl = ({ urls, client_id }) => new URL(`/_emulator/accounts/${client_id}/snapshot`, urls.legacy);
const snapshotText = async (shop) => (await fetch(snapshotUrl(shop))).text();
const backwards = (_, value) =>
  value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;

for (const database of DATABASES) {
  describe(`A server with less heap than an account's records take, on ${database.name}`, () => {
    const start = async (...args) =>
      connect((await serve(['--database', await database.create(), ...args], { env })).url);

    itAtLength('snapshots and restores them, searches them, and refuses a page of them all', async () => {
      const emulator = await start();
      const [shop, copy] = [await openShop(emulator), await openShop(emulator)];
      for (let made = 0; made < RECORDS; made++)
        await shop.v1('POST', '/charges', { amount: 1, method: modernVisa, data });

      const text = await snapshotText(shop);
      const reordered = JSON.stringify(JSON.parse(text), backwards, 2);
      const body = Buffer.from(`\uFEFF${reordered}`, 'utf16le');
      expect((await request(snapshotUrl(copy), { method: 'PUT', body })).status).to.equal(200);

      // A failure of `deep.equal` would spend minutes on its diff.
      expect(isDeepStrictEqual(JSON.parse(await snapshotText(copy)), JSON.parse(text))).to.equal(true);
      expect(await copy.v1('GET', '/transactions?q=nothing+has+this')).to.include({ total_entries: 0 });
      expect((await copy.v1('GET', '/events?page_size=5')).results).to.have.length(5);
      for (const list of ['/transactions', '/events']) {
        const { status, body } = await copy.rest('GET', `${list}?page_size=1000`);
        expect([status, body.messages[0].context]).to.deep.equal([422, 'page_size']);
      }
      expect((await copy.control('GET', '/charges?limit=1000')).body.error).to.include('Ask for fewer');
    });

    itAtLength('bills and compares subscriptions that have them, and delivers their webhooks', async () => {
      const emulator = await start();
      const [shop, other, receiver] = [await openShop(emulator), await openShop(emulator), await startReceiver()];
      const count = RECORDS / 2;
      for (let made = 0; made < count; made++) await shop.subscribe();
      for (const { id } of (await shop.v1('GET', `/recurring/charges?page_size=${count}`)).results)
        await shop.v1('PATCH', `/recurring/charges/${id}`, { data });
      await other.subscribe();

      expect((await shop.control('POST', '/compare', { ported: other.client_id, days: 100 })).status).to.equal(200);
      await shop.v1('PATCH', '/merchant', { test_events_urls: receiver.url });
      expect(await shop.advance({ days: 30 })).to.include({ payments: count });

      // The first payment settles, and the second is created, authorized, paid, and followed by an occurrence.
      expect(receiver.posts).to.have.length(5 * count);
    });
  });
}

describe('A server with a small heap', () => {
  itAtLength(
    'takes a snapshot with a large client from --load and from the command, and refuses a large body that is none',
    async () => {
      const maker = connect((await serve(['--database', ':memory:'])).url);
      const origin = await openShop(maker);
      await origin.subscribe();
      const snapshot = await origin.snapshot();
      const rows = Array.from({ length: 100 }, (_, index) => ({ id: index + 1, mime_type: 'a/b', data: data.note }));
      const { settings, clock, tables } = snapshot;
      const head = { fingerprint: 'f', parent: null, name: 'Client', email: '', username: 'client' };
      const signatures = { last_id: rows.length, rows, row_count: rows.length };
      snapshot.clients = [
        { ...head, suspended: false, deleted: false, settings, clock, tables: { ...tables, signatures } },
      ];
      const [file, accounts] = ['shop.json', 'accounts.json'].map((name) => join(scratchFolder(), name));
      writeFileSync(file, JSON.stringify(snapshot));
      writeFileSync(
        accounts,
        JSON.stringify({ accounts: [{ client_id: 7, api_id: 'a', secret_key: 's', snapshot: file }] }),
      );

      const { url } = await serve(['--database', ':memory:', '--load', accounts], { env });
      const shop = asShop(connect(url), await connect(url).account(7));
      await shop.reset();
      expect(await receivepay(['account', 'restore', '7', file, '--url', url], { env })).to.include({ code: 0 });
      const { status, body } = await shop.control('PUT', '/snapshot', rows);

      expect([status, body.error]).to.deep.equal([
        413,
        `The body has a part outside its "rows" that is too large for this server's memory.`,
      ]);
      expect(await paymentsOf(shop)).to.deep.equal(['2030-01-15 10.00']);
      expect((await shop.snapshot()).clients[0].tables.signatures).to.deep.equal(signatures);
    },
  );

  it('keeps in the journal the fields of a large call that fit', async () => {
    const shop = await openShop(connect((await serve(['--database', ':memory:'], { env })).url));

    await shop.v1('POST', '/charges', {
      data: { notes: Array(500).fill('x'.repeat(1000)) },
      amount: 1,
      method: modernVisa,
    });

    expect((await shop.requests())[0].fields).to.include({ data: '…', amount: 1 });
  });
});
