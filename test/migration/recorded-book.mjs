// utc-minus-5.json.gz is one merchant's records as OpenGateway 1.993 listed them in JSON, after 100 days of made-up
// trade by a client whose timezone is UM5. `next_365_days` is every charge that the server then made, from its
// database, and `hosted` names the subscriptions that PayPal bills. It is a recording, and is never edited.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import moment from 'moment-timezone';
import { startReceiver } from '../support/receiver.mjs';
import { asShop } from '../support/shop.mjs';

const RECORDING = gunzipSync(readFileSync(new URL('utc-minus-5.json.gz', import.meta.url))).toString();

/** A copy that a test may change. */
export const recordedBook = () => JSON.parse(RECORDING);

export const activeIn = (book) => book.lists['GetRecurrings active=1'].records;
export const subscriptionIn = (book, id) => activeIn(book).find((record) => record.id === `${id}`);

/** The book as a server in `zone` would have shown it, had it added `hours` to every time. */
export function shiftedBook(hours, zone = 'UTC') {
  const trueClock = (text) => moment.utc(text).add(5, 'hours').format('YYYY-MM-DDTHH:mm:ss');
  const show = (clock) =>
    moment
      .tz(clock, zone)
      .add(hours * 60, 'minutes')
      .format('YYYY-MM-DDTHH:mm:ssZ');
  const book = JSON.parse(RECORDING, (_, value) =>
    typeof value === 'string' && value.endsWith('+00:00') ? show(trueClock(value)) : value,
  );
  // A first payment's day is stored from a start that is shifted already. In the recording it is before the creation.
  const { lists } = recordedBook();
  for (const list of ['GetRecurrings active=1', 'GetRecurrings active=0']) {
    for (const [index, record] of book.lists[list].records.entries()) {
      const { last_charge_date: last, date_created } = lists[list].records[index];
      if (last !== '0' && last < date_created) record.last_charge_date = show(record.start_date.slice(0, 10));
    }
  }
  return { ...book, now: moment.tz(book.now.slice(0, 19), zone).format(), zone };
}

function answer({ lists, gateways }, { type, gateway_id, active = 1, deleted = 0, offset = 0, limit = 100, sort_dir }) {
  if (type === 'GetGateway') return gateways[gateway_id] ?? { error: 3000, error_text: 'Invalid gateway ID.' };
  const list = lists[type] ?? lists[`${type} active=${active}`] ?? lists[`${type} deleted=${deleted}`];
  if (!list) return { error: 1002, error_text: 'Invalid request type.' };
  const { name, records, total_results } = list;
  const page = (sort_dir === 'asc' ? records : records.toReversed()).slice(Number(offset)).slice(0, Number(limit));
  if (page.length === 0) return { results: 0, total_results: 0 };
  return { results: page.length, total_results, [`${name}s`]: { [name]: page } };
}

/** @param intercept Sees each call's fields first. It may change the book, or return the reply's text. */
export const serveBook = (book, intercept) =>
  startReceiver(({ body }, response) => {
    const fields = Object.fromEntries([...body.matchAll(/<(\w+)>([^<]*)<\//g)].map((match) => match.slice(1)));
    // With Greek names in it, the real server's XML list is this empty document.
    response.end(intercept?.(fields) ?? (fields.format === 'json' ? JSON.stringify(answer(book, fields)) : book.xml));
  });

export async function importBook(emulator, book, { intercept, ...options } = {}) {
  const { url } = await serveBook(book, intercept);
  const source = { from: url, api_id: 'any', secret_key: 'any', now: book.now, time_zone: book.zone };
  const { account, ...result } = await emulator.importAccount({ ...source, ...options });
  return { ...result, copy: asShop(emulator, account) };
}

/** The same with only these subscriptions and their charges and customers, which is quicker to import. */
export function cutTo(book, ids) {
  const keep = (names, isKept) => {
    const lists = names.map((name) => book.lists[name]);
    for (const list of lists) list.records = list.records.filter(isKept);
    for (const list of lists) list.total_results = `${lists.flatMap(({ records }) => records).length}`;
  };
  keep(['GetRecurrings active=1', 'GetRecurrings active=0'], ({ id }) => ids.includes(Number(id)));
  keep(['GetCharges'], ({ recurring_id }) => ids.includes(Number(recurring_id)));
  const payers = book.lists.GetCharges.records.concat(activeIn(book)).map(({ customer }) => customer.id);
  keep(['GetCustomers deleted=0'], ({ id }) => payers.includes(id));
  return book;
}
