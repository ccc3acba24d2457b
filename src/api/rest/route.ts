import { z } from 'zod';
import type { Books } from '../../accounts/books.js';
import type { Problem } from '../../billing/tables.js';
import { Refusal, readWith } from '../http/field.js';
import { RestError, fieldProblem, problemsOf, restError } from './errors.js';
import type { ReplyName } from './reply-schemas.js';

export const PAYER_ADDRESS = 'X-Relayed-IP-Address';

type Parsed<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

type Fields = Record<string, unknown>;

export interface Input<Body, Query> {
  /** `{id}` and `{oid}`. */
  params: { id: string; oid: string };
  body: Body;
  query: Query;
  /** The body as it came. */
  sent: Fields;
  payerAddress?: string;
}

type Unchecked = Omit<Input<unknown, unknown>, 'body' | 'query'>;

/** A resource, or a decline. */
export type Result = object | RestError;

export interface Route {
  verb: 'get' | 'post' | 'put' | 'patch' | 'delete';
  /** Under `/v1`, with `{name}` for parameters. */
  path: string;
  summary: string;
  body?: z.ZodObject;
  query?: z.ZodObject;
  /** Fields that the handler checks itself, because they are not always needed. */
  alsoReads?: z.ZodRawShape;
  /** Lists of optional fields, of which the handler needs one in full. */
  needsOneOf?: string[][];
  /** It takes a form and the public key too, as a browser sends them. */
  isForBrowsers?: boolean;
  checksPayerAddress?: boolean;
  /** Field errors that depend on the account's records. They join the request's others, in one reply. */
  moreProblems?: (books: Books, request: Unchecked) => Promise<Problem[]>;
  /** The schema of a successful reply. */
  reply?: ReplyName;
  repliesEmpty?: boolean;
  handle(books: Books, input: Input<unknown, unknown>): Result | Promise<Result>;
}

export const route = <Body extends z.ZodRawShape, Query extends z.ZodRawShape>(
  { body, query, ...description }: Omit<Route, 'body' | 'query' | 'handle'> & { body?: Body; query?: Query },
  handle: (books: Books, input: Input<Parsed<Body>, Parsed<Query>>) => Result | Promise<Result>,
): Route => ({ ...description, body: body && z.object(body), query: query && z.object(query), handle });

function accept(schema: z.ZodObject | undefined, fields: Fields): unknown {
  const result = schema && readWith(schema, fields);
  if (result instanceof Refusal) throw new RestError((result.inner ?? []).map(fieldProblem));
  return result;
}

export const needsBody = ({ alsoReads, body }: Route): boolean =>
  alsoReads !== undefined || body?.safeParse({}).success === false;

/** The work to do in a request's transaction: to check it against the route's schemas, and to handle it. */
export function prepare(
  route: Route,
  request: { params?: Fields; body?: Fields; query?: Fields; payerAddress?: string },
): (books: Books) => Promise<Result> {
  const { params = {}, body: sent = {}, query = {}, payerAddress } = request;
  if (!request.body && needsBody(route)) throw restError('no_content', 'This request needs a body');
  const unchecked = { params: params as Unchecked['params'], sent, payerAddress };
  const handle = async (books: Books) =>
    route.handle(books, { ...unchecked, body: accept(route.body, sent), query: accept(route.query, query) });

  return async (books) => {
    const more = (await route.moreProblems?.(books, unchecked)) ?? [];
    if (more.length === 0) return handle(books);
    // Only the handler can tell what else is wrong. Throwing undoes whatever it did.
    const others = await handle(books).then(() => [], problemsOf);
    throw new RestError([...others.filter(({ code }) => code === 'invalid_data'), ...more]);
  };
}
