import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { scratchFolder } from '../support/databases.mjs';
import { modernVisa } from '../support/shop.mjs';

/** The result of a migration, with its files read. */
export async function migrate(shop, { out = scratchFolder(), ...options } = {}) {
  const result = await shop.migrate({ out, ...options });
  const read = (name) => readFileSync(join(out, name), 'utf8');
  const readSheet = (name) => parse(read(name), { columns: true, bom: true });
  const requests = read('requests.jsonl')
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const rows = readSheet('report.csv');
  return {
    ...result,
    requests,
    rows,
    cards: readSheet('cards.csv'),
    html: read('report.html'),
    rowOf: (id) => rows.find((row) => row.recurring_id === `${id}`),
    requestOf: (id) => requests.find(({ reference }) => reference === `${id}`),
  };
}

/** Sends the requests to an account and runs its clock. Resolves to payments such as `1000 2030-02-14 10.00`. */
export async function billedBy(modern, requests, to) {
  for (const body of requests) await modern.v1('POST', '/recurring/charges', { ...body, method: modernVisa });
  await modern.advance({ to });
  const { results } = await modern.v1('GET', '/transactions?page_size=1000');
  return results
    .map(({ reference, created, amount }) => `${reference} ${created.slice(0, 10)} ${(amount / 100).toFixed(2)}`)
    .sort();
}
