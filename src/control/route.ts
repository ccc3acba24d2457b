import { z } from 'zod';
import type { Account } from '../accounts/account.js';
import type { Runtime } from '../runtime/runtime.js';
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
  if (!error) return data;
  throw new UserError(error.issues.map((issue) => explain(schema, issue, noun).replace(/\.?$/, '.')).join(' '));
}

export const NOTHING = z.strictObject({});

/** A filter that was passed over would return the wrong rows, so an unknown parameter is refused. */
export const checkQuery = ({ query = NOTHING }: Route, sent: unknown): unknown => check(query, sent, 'parameter');
