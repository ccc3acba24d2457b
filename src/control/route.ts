import { z } from 'zod';
import type { Account } from '../accounts/account.js';
import type { Books } from '../accounts/books.js';
import type { Runtime } from '../runtime/runtime.js';
import type { Refine } from '../store/records.js';
import { MAX_INTEGER, type Row, type Table } from '../store/table.js';
import { UserError } from '../values/errors.js';
import { likelySpelling } from '../values/spelling.js';
import { quote } from '../values/text.js';

export const BASE_PATH = '/_emulator/accounts';

/** A snapshot holds the deepest `data` that the modern API takes, a few levels down. */
export const MAX_DEPTH = 48;

export interface Input<Body, Query> {
  runtime: Runtime;
  /** The account that `{id}` names. */
  account: () => Promise<Account>;
  params: Record<string, string | undefined>;
  body: Body;
  query: Query;
  /** Where a browser finds this server. */
  publicUrl: string;
  /** Aborts when the caller hangs up. */
  signal: AbortSignal;
}

/** A reply that is not an object to be written as JSON. */
export class Document {
  constructor(
    readonly type: string,
    readonly content: string | Buffer,
  ) {}
}

export interface Route<Body = unknown, Query = unknown, Reply extends object = object> {
  verb: 'get' | 'post' | 'put' | 'delete';
  /** Under `BASE_PATH`, with `{name}` for parameters. */
  path: string;
  summary: string;
  body?: z.ZodType<Body>;
  query?: z.ZodType<Query>;
  /** What a success looks like. It types `handle`, and goes into the OpenAPI document. */
  reply: z.ZodType<Reply>;
  /** For a body that may be too large to parse whole. */
  largeBody?: { maxBytes: number; parse(bytes: Buffer): unknown };
  /** The account's clock need not catch up first, so this works even if its daily run fails. */
  discardsRecords?: boolean;
  handle(input: Input<Body, Query>): Promise<NoInfer<Reply> | Document>;
}

export const route = <Body = undefined, Query = undefined, Reply extends object = object>(
  definition: Route<Body, Query, Reply>,
): Route => definition;

function describeUnknown(name: string, known: string[], noun: string): string {
  const likely = likelySpelling(name, known);
  const hint = likely === undefined ? '' : `; did you mean ${likely}?`;
  const list = known.length > 0 ? `The ${noun}s are ${known.join(', ')}` : 'This route takes none';
  return `${quote(name)} is not a known ${noun}${hint || '.'} ${list}`;
}

function explain(schema: z.ZodType, issue: z.core.$ZodIssue, noun: string): string {
  if (issue.code === 'unrecognized_keys' && schema instanceof z.ZodObject) {
    return describeUnknown(issue.keys[0] ?? '', Object.keys(schema.shape), noun);
  }
  return issue.path.length > 0 ? `${issue.path.join('.')}: ${issue.message}` : issue.message;
}

export function check<T>(schema: z.ZodType<T>, value: unknown, noun = 'field'): T {
  const { data, error } = schema.safeParse(value);
  if (error) throw new UserError(`${error.issues.map((issue) => explain(schema, issue, noun)).join('. ')}.`);
  return data;
}

const NO_QUERY = z.strictObject({});

/** A filter that was passed over would return the wrong rows, so an unknown parameter is refused. */
export const checkQuery = ({ query = NO_QUERY }: Route, sent: unknown): unknown => check(query, sent, 'parameter');

/** A string that a parser has to accept. */
export const parsed = <T>(expected: string, parse: (text: string) => T | undefined) =>
  z
    .string(`expected ${expected}`)
    .describe(expected)
    .transform((text, context) => {
      const value = parse(text);
      if (value === undefined)
        context.issues.push({ code: 'custom', input: text, message: `expected ${expected}, received ${quote(text)}` });
      return value ?? z.NEVER;
    });

export const wholeNumber = (min: number, max: number) => {
  const expected = `expected a whole number from ${min} to ${max}`;
  return z.int(expected).min(min, expected).max(max, expected);
};

/** In a query, or from a shell script, a number comes as text. */
export const numberOrDigits = (min: number, max: number) =>
  z.preprocess(
    (value) => (typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value),
    wholeNumber(min, max),
  );

export const paging = z.strictObject({
  offset: numberOrDigits(0, MAX_INTEGER).default(0),
  limit: numberOrDigits(0, 100_000).default(100),
  order: z.enum(['oldest', 'newest']).default('oldest'),
});
export type Paging = z.output<typeof paging>;

export async function pageOf<R extends Row>(
  books: Books,
  table: Table<R>,
  { offset, limit, order }: Paging,
  filter?: Refine,
): Promise<{ rows: R[]; total: number }> {
  const rows = await books.page(table, limit, (query) => {
    filter?.(query);
    query.orderBy(`${table.name}.id`, order === 'oldest' ? 'asc' : 'desc').offset(offset);
  });
  // A search reads every row, so it is not repeated for a total that the first page already shows.
  const isWhole = offset === 0 && rows.length < limit;
  return { rows, total: isWhole ? rows.length : await books.count(table, filter) };
}

export async function listOf<R extends Row, View>(
  books: Books,
  table: Table<R>,
  page: Paging,
  show: (row: R) => View,
  filter?: Refine,
): Promise<{ results: View[]; total: number }> {
  const { rows, total } = await pageOf(books, table, page, filter);
  return { results: rows.map(show), total };
}

/** The same for a list that is held whole, oldest first. */
export const sliceOf = <T>(all: T[], { offset, limit, order }: Paging): { results: T[]; total: number } => ({
  results: (order === 'oldest' ? all : all.toReversed()).slice(offset, offset + limit),
  total: all.length,
});
