// What happens around every call to `/api` and `/v1`, once its account is known.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Response } from 'express';
import type { Account } from '../../accounts/account.js';
import type { Books } from '../../accounts/books.js';
import { timeOn } from '../../accounts/clock.js';
import { NoSuchAccountError } from '../../accounts/directory.js';
import { findFault, takeFault, type Occasion } from '../../accounts/faults.js';
import { madeAtOnce, type IgnoredField, type JournalEntry } from '../../accounts/journal.js';
import { DEMO_KEYS } from '../../accounts/keys.js';
import type { PendingReply } from '../../delivery/pauses.js';
import type { Runtime } from '../../runtime/runtime.js';
import { weightOf } from '../../values/heap.js';
import { lazy } from '../../values/lazy.js';
import { describeIgnored } from '../../values/spelling.js';
import { maskSecrets, toAscii } from '../../values/text.js';
import { hangUpOf } from './hang-up.js';
import { maskFields } from './mask.js';
import { sourceOf } from './source.js';

const KEPT_REPLY_CHARACTERS = 16_384;
const LARGE_CALL_BYTES = 64 * 1024;
const WIRE_FAULTS = ['unavailable', 'delay', 'lost_reply'] as const;
const LOST_REPLY = 'A "lost_reply" fault dropped the connection, so this reply was never sent.';

/** What the routes are given. */
export interface Site {
  runtime: Runtime;
  /** The demo keys are public, so they work on a reachable host only by choice. */
  acceptsDemoKeys: boolean;
}

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: string;
  /** The vendor's code for the outcome. */
  code?: string | number;
  /** The cause of an error. */
  reason?: string;
  /** What the journal keeps in place of a body that holds keys. */
  maskedBody?: string;
}

export interface Call extends Occasion {
  api: JournalEntry['api'];
  fields: unknown;
  /** Only a log line or a journal entry that is written pays for this. */
  findIgnored(secretKey: string): IgnoredField[];
  /** Set when a fault keeps the reply back. */
  lateReply?: PendingReply;
}

/** Why the account's keys open neither API, even when they are right. */
export function barTo(site: Site, account: Account): string | undefined {
  if (account.deleted) return 'This client has been deleted.';
  if (account.suspended) return 'This client is suspended. UnsuspendClient lets it in again.';
  if (site.acceptsDemoKeys || account.secret_key !== DEMO_KEYS.secret_key) return undefined;
  return 'The demo keys work on this server only if it is started with --demo.';
}

export const isAdmitted = (site: Site, account: Account): boolean => barTo(site, account) === undefined;

/** A header holds one line of ASCII. */
const asHeader = (text: string) => toAscii(text).slice(0, 1000);

export function send(response: Response, { status, headers, body, code, reason }: Reply): void {
  if (reason !== undefined) response.setHeader('X-Emulator-Reason', asHeader(reason));
  response.locals.outcome = [code, reason && asHeader(reason)].filter((part) => part !== undefined).join(' ');
  response
    .writeHead(status, status === 204 ? headers : { 'Content-Length': Buffer.byteLength(body), ...headers })
    .end(body);
}

export function addToJournal({ runtime }: Site, response: Response, account: Account, call: Call, reply: Reply): void {
  const method = maskSecrets(call.methods[0] ?? '', account.secret_key).slice(0, 200);
  response.locals.secretKey = account.secret_key;
  response.locals.caller = `account ${account.id}${call.api === 'legacy' ? ` ${asHeader(method)}` : ''}`;
  const [at, { secret_key }, { status, code, reason }] = [timeOn(account), account, reply];
  const start = (reply.maskedBody ?? reply.body).slice(0, KEPT_REPLY_CHARACTERS);
  const [source, ignored] = [sourceOf(response.req), lazy(() => call.findIgnored(secret_key))];
  if (runtime.log?.info) response.locals.ignored = describeIgnored(ignored());
  const entry = (): JournalEntry => ({
    at,
    source,
    ignored: ignored(),
    api: call.api,
    method: method.toWellFormed(),
    fields: maskFields(call.fields, secret_key) as JournalEntry['fields'],
    http_status: status,
    code: code === undefined ? null : String(code),
    // Only an error repeats what it was sent. In any other reply, a long number is an amount.
    reply: reason === undefined ? start : maskSecrets(start, secret_key),
    reason: reason === undefined ? null : maskSecrets(reason, secret_key),
  });
  const isLarge = reply.body.length + weightOf(call.fields) > LARGE_CALL_BYTES;
  runtime.journal.add(account, isLarge ? madeAtOnce(entry()) : entry);
}

/** Runs a method's work in one transaction. */
export function transact<T>(
  { runtime }: Site,
  account: Account,
  call: Call,
  writes: boolean,
  work: (books: Books) => T | Promise<T>,
): Promise<T> {
  const named = (books: Books) => {
    // Since its keys were checked, the account may have been deleted and its ID given to another.
    if (books.account.public_key !== account.public_key) throw new NoSuchAccountError(account.id);
    return work(Object.assign(books, { methods: call.methods }));
  };
  if (!writes) return runtime.directory.read(account.id, named);
  return runtime.bookkeeper.write(account.id, named, call.api === 'legacy' ? 'legacy' : 'other', call.lateReply);
}

interface WireFaults {
  isUnavailable?: boolean;
  losesReply?: boolean;
  delayMs?: number;
}

async function takeWireFaults({ runtime }: Site, account: Account, call: Call): Promise<WireFaults> {
  if (!WIRE_FAULTS.some((kind) => findFault(account, kind, call))) return {};
  return runtime.directory.write(account.id, ({ account: locked }) => {
    const isUnavailable = takeFault(locked, 'unavailable', call) !== undefined;
    const losesReply = !isUnavailable && takeFault(locked, 'lost_reply', call) !== undefined;
    return { isUnavailable, losesReply, delayMs: takeFault(locked, 'delay', call)?.ms };
  });
}

async function waitUnlessClosed(response: Response, ms: number): Promise<void> {
  const closed = new AbortController();
  response.once('close', () => closed.abort());
  if (!response.closed) await sleep(ms, undefined, { signal: closed.signal }).catch(() => undefined);
}

/** Notifications wait behind the late reply, but not for a caller that has given up on it. */
function withDelay(response: Response, call: Call, lateMs: number, work: () => Promise<Reply>) {
  const late = Promise.resolve()
    .then(work)
    .then(async (reply) => {
      await waitUnlessClosed(response, lateMs);
      return reply;
    });
  const hangUp = hangUpOf(response);
  const gone = hangUp.aborted ? undefined : once(hangUp, 'abort');
  call.lateReply = { lateMs, sent: Promise.race([Promise.allSettled([late]), gone]) };
  return late;
}

export interface Answers {
  /** Does the work. It turns its own errors into replies. */
  work(): Promise<Reply>;
  unavailable(reason: string): Reply;
}

/** Catches the clock up, lets faults strike, has the work done, and records the call. */
export async function answer(
  site: Site,
  response: Response,
  account: Account,
  call: Call,
  answers: Answers,
): Promise<void> {
  await site.runtime.timekeeper.bringUpToDate(account);
  const { isUnavailable, losesReply, delayMs } = await takeWireFaults(site, account, call);

  const work = async () => {
    const reply = isUnavailable
      ? answers.unavailable('An "unavailable" fault struck, and nothing was done.')
      : await answers.work();
    addToJournal(site, response, account, call, losesReply ? { ...reply, reason: LOST_REPLY } : reply);
    return reply;
  };
  const reply = await (delayMs ? withDelay(response, call, delayMs, work) : work());
  if (losesReply) response.destroy();
  else send(response, reply);
}
