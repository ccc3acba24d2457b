// `cards.csv` comes back from a spreadsheet, so it is read however one saves it.
import { parse, type CsvError } from 'csv-parse/sync';
import { groupBy } from '../../values/collections.js';
import { UserError } from '../../values/errors.js';
import { decodeUnlabelled, recodeBySignature } from '../../values/saved-text.js';
import { quote } from '../../values/text.js';
import { hasCardNumber } from './card-numbers.js';
import { linesOf, mistakeIn } from './lines.js';
import type { Request } from './requests-file.js';

const DELIMITERS = [',', ';', '\t', '|'];
const COLUMNS = ['recurring_id', 'customer_id', 'method'] as const;
const CARD_NUMBER = 'It holds a full card number. Remove it: this file takes only the IDs of saved cards.';

interface Row {
  line: number;
  recurring_id: number | undefined;
  customer_id: number | undefined;
  method: string;
}

/** The columns that matter are ASCII, so names in some other code page do no harm. */
const decodeAnyCodePage = (bytes: Buffer) => decodeUnlabelled(recodeBySignature(bytes) ?? bytes);

/** Spreadsheets keep text as text with a leading apostrophe, or as a formula. */
const plain = (cell = '') =>
  cell
    .replace(/[\u200b\ufeff]/g, '')
    .trim()
    .replace(/^'|^="(.*)"$/, '$1');

const columnNamed = (cell = '') => {
  const letters = (text: string) => text.toLowerCase().replace(/[^a-z\d]/g, '');
  return COLUMNS.find((name) => letters(name) === letters(cell));
};

/** A title may stand above it. */
function findHeader(path: string, lines: string[]): { index: number; delimiter: string } {
  for (const [index, line] of lines.entries()) {
    const delimiter = DELIMITERS.find((each) => {
      const names = line.split(each).map(columnNamed);
      return names.includes('method') && (names.includes('recurring_id') || names.includes('customer_id'));
    });
    if (delimiter) return { index, delimiter };
  }
  throw new UserError(
    `${path} needs a header row with the columns method and recurring_id, or method and customer_id.`,
  );
}

function readId(name: string, cell: string): number | undefined {
  if (cell === '') return undefined;
  // A spreadsheet may show 1001 as 1,001 or 1001.00.
  const [, digits] = /^(\d{1,10}|\d{1,3}(?:[,.'’\s]\d{3}){1,3})(?:[.,]0{1,2})?$/.exec(cell) ?? [];
  if (digits === undefined) throw new Error(`Expected a whole number as ${name}, received ${quote(cell)}.`);
  return Number(digits.replace(/\D/g, ''));
}

function toRow(header: string[], cells: string[], line: number): Row | undefined {
  const [recurring = '', customer = '', method = ''] = COLUMNS.map((name) =>
    plain(cells[header.findIndex((cell) => columnNamed(cell) === name)]),
  );
  if (cells.slice(header.length).some((cell) => plain(cell) !== ''))
    throw new Error('It has more cells than the header, so its columns cannot be told apart.');
  if (method === '' || columnNamed(method) === 'method') return undefined;
  if (/^\d(?:[\s-]?\d){12,18}$|^\d[.,]\d+E\+1[2-8]$/i.test(method)) throw new Error(CARD_NUMBER);
  if (!/^[\w-]+$/.test(method))
    throw new Error(
      `Expected the ID of a saved card as method, received ${quote(method)}. Format that column as text, since an ID may begin with "-".`,
    );
  if (recurring === '' && customer === '') throw new Error('It has a method, and no recurring_id or customer_id.');
  return {
    line,
    recurring_id: readId('recurring_id', recurring),
    customer_id: readId('customer_id', customer),
    method,
  };
}

function readRows(path: string, lines: string[]): Row[] {
  const withCard = lines.findIndex(hasCardNumber);
  if (withCard >= 0) throw mistakeIn(path, withCard + 1, CARD_NUMBER);
  const { index, delimiter } = findHeader(path, lines);

  const rows: Row[] = [];
  let header: string[] | undefined;
  let line = index + 1;
  const take = (cells: string[], context: { lines: number }) => {
    const names = header ? [] : cells.flatMap((cell) => columnNamed(cell) ?? []);
    if (new Set(names).size < names.length) throw new Error('The header names one column twice.');
    const row = header && toRow(header, cells, line);
    if (row) rows.push(row);
    header ??= cells;
    line = index + context.lines + 1;
    return null;
  };
  try {
    const lenient = { relax_column_count: true, relax_quotes: true, ltrim: delimiter !== '\t' };
    parse(lines.slice(index).join('\n'), { delimiter, on_record: take, ...lenient });
  } catch (error) {
    const isCsvError = (error as CsvError).code !== undefined;
    throw mistakeIn(path, line, isCsvError ? 'Its quotation marks do not pair up.' : (error as Error).message);
  }
  return rows;
}

/** The saved card for each request that has one. A row with no `recurring_id` serves its customer's other subscriptions. */
export async function readMethods(path: string, requests: Request[]): Promise<Map<number, string>> {
  const rows = readRows(path, await linesOf(path, decodeAnyCodePage));
  const byKey = groupBy(rows, (row) => row.recurring_id ?? `customer ${row.customer_id}`);

  const methods = new Map<number, string>();
  for (const { id, customer_id } of requests) {
    const [first, ...others] = byKey.get(id) ?? byKey.get(`customer ${customer_id}`) ?? [];
    if (!first) continue;
    const rival = others.find(({ method }) => method !== first.method);
    if (rival) throw mistakeIn(path, rival.line, `Subscription ${id} has another method on line ${first.line}.`);
    if ((first.customer_id ?? customer_id) !== (customer_id ?? first.customer_id))
      throw mistakeIn(
        path,
        first.line,
        `Subscription ${id} belongs to customer ${customer_id}, not ${first.customer_id}.`,
      );
    methods.set(id, first.method);
  }
  return methods;
}
