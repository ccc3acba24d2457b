import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { stringify } from 'csv-stringify/sync';
import { passesLuhn } from '../../dist/src/billing/test-numbers.js';
import { cutover, verify } from '../../dist/src/index.js';
import { SQLITE, scratchFolder } from '../support/databases.mjs';
import { itAtLength } from '../support/repeats.mjs';
import { modernVisa, openShop, sharedEmulator } from '../support/shop.mjs';
import { billedBy, migrate } from './migrated.mjs';
import { activeIn, importBook, recordedBook, serveBook } from './recorded-book.mjs';

const A_YEAR_ON = '2031-04-11T10:00:00Z';
const cardEndingIn = (digits) =>
  [...'0123456789'].map((digit) => `42424242424${digit}${digits.padStart(4, '0')}`).find(passesLuhn);

/** The recording only lists. These two methods do to it what the transcripts show. */
const serveLive = (book) =>
  serveBook(book, ({ type, recurring_id }) => {
    if (type !== 'GetRecurring' && type !== 'CancelRecurring') return undefined;
    const inactive = book.lists['GetRecurrings active=0'].records;
    const recurring = [...activeIn(book), ...inactive].find(({ id }) => id === recurring_id);
    if (type === 'GetRecurring') return JSON.stringify({ recurring });
    Object.assign(recurring, { status: 'inactive', end_date: recurring.next_charge_date, cancel_date: book.now });
    inactive.push(...activeIn(book).splice(activeIn(book).indexOf(recurring), 1));
    return JSON.stringify({ response_code: 101 });
  });

describe('The book recorded from the real server, moved to a modern gateway', () => {
  itAtLength('is verified, and makes the charges that the real server made', async () => {
    const [emulator, book, out] = [await sharedEmulator(SQLITE), recordedBook(), scratchFolder()];
    const { cards } = await migrate((await importBook(emulator, book)).copy, { out });
    const target = await openShop(emulator, { now: book.now });
    for (const row of cards)
      row.method = (await target.v1('POST', '/cards', { ...modernVisa, number: cardEndingIn(row.card_last_four) })).id;
    writeFileSync(join(out, 'cards.csv'), stringify(cards, { header: true }));
    const legacy = { from: (await serveLive(book)).url, api_id: 'any', secret_key: 'any', now: book.now };
    const servers = {
      ...legacy,
      to: target.urls.modern,
      to_key: target.secret_key,
      requests: join(out, 'requests.jsonl'),
    };

    const moved = await cutover({ ...servers, methods: join(out, 'cards.csv'), execute: true });
    const charges = await billedBy(target, [], A_YEAR_ON);
    const verified = await verify({ ...servers, now: A_YEAR_ON });

    expect(moved).to.deep.nested.include({ ok: true, 'counts.moved': 95, 'cancel_notices.emails': null });
    const hosted = book.hosted.map(Number);
    const real = book.next_365_days.filter(
      ({ amount, recurring_id }) => amount > 0 && !hosted.includes(Number(recurring_id)),
    );
    expect(charges).to.deep.equal(
      real.map(({ recurring_id, date, amount }) => `${recurring_id} ${date.slice(0, 10)} ${amount}`).sort(),
    );
    expect(verified.counts.moved + verified.counts.ended).to.equal(95);
    expect(hosted).to.include.members(verified.left_on_legacy);
    expect(verified.left_on_legacy).not.to.be.empty;
  });
});
