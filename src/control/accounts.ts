import { z } from 'zod';
import type { Account } from '../accounts/account.js';
import { emailOf } from '../accounts/client.js';
import { readClockTime, timeOn } from '../accounts/clock.js';
import { CLIENT_TYPES, DIALECT_NAMES, forEachNumber } from '../accounts/settings.js';
import { MAX_INTERVAL_DELAY } from '../billing/schedule.js';
import { isMailbox } from '../delivery/mail.js';
import { createAccount, deleteAccount, resetAccount } from '../runtime/account-lifecycle.js';
import { MAX_SNAPSHOT_BYTES, restoreSnapshot, takeSnapshot } from '../runtime/snapshot.js';
import { CLIENT_TIMEZONES } from '../values/client-timezone.js';
import { formatDay } from '../values/day.js';
import { formatUtc } from '../values/instant.js';
import { savedAsUtf8 } from '../values/saved-text.js';
import { parseLargeJson } from '../api/http/large-json.js';
import { numberOrDigits, shortText, timeZone, timestamp, wholeNumber } from './fields.js';
import { paging } from './paging.js';
import { accountState, clockMove, snapshot } from './public-replies.js';
import { listReply } from './reply.js';
import { Document, MAX_DEPTH, route } from './route.js';

export const accountView = (account: Account): z.output<typeof accountState> => ({
  client_id: account.id,
  api_id: account.api_id,
  secret_key: account.secret_key,
  public_key: account.public_key,
  name: account.name,
  email: emailOf(account),
  dialect: account.dialect,
  time_zone: account.time_zone,
  timezone: account.timezone,
  ...forEachNumber((_, name) => account[name]),
  client_type: account.client_type,
  parent_id: account.parent_id,
  suspended: account.suspended,
  deleted: account.deleted,
  holds_deliveries: account.holds_deliveries,
  now: formatUtc(timeOn(account)),
  today: formatDay(account.today),
  real_time: account.clock_offset !== null,
});

export const key = z.string().regex(/^[!-9;-~]{1,255}$/, 'expected up to 255 ASCII characters, with no space or colon');

/** Leaves room for the IDs that follow it. */
const MAX_CHOSEN_ID = 999_999_999;

export const newAccount = z
  .strictObject({
    client_id: numberOrDigits(1, MAX_CHOSEN_ID),
    name: shortText,
    email: z.string().max(255).refine(isMailbox, 'expected one email address'),
    dialect: z.enum(DIALECT_NAMES),
    time_zone: timeZone,
    timezone: z.enum(CLIENT_TIMEZONES, 'expected a code such as UM5, UTC or UP55. An IANA name goes in time_zone'),
    client_type: z.enum(CLIENT_TYPES),
    now: timestamp,
    api_id: key,
    secret_key: key,
    ...forEachNumber(({ min, max }) => wholeNumber(min, max)),
  })
  .partial();

/** Reads `now` in the account's own zone. */
export const withStart = <Settings extends z.output<typeof newAccount>>({ now, ...settings }: Settings) => ({
  ...settings,
  now: now === undefined ? undefined : readClockTime('now', now, settings.time_zone ?? 'UTC'),
});

const move = z
  .strictObject({
    to: timestamp.optional(),
    days: numberOrDigits(0, MAX_INTERVAL_DELAY).optional(),
    months: numberOrDigits(0, 1200).optional(),
  })
  .refine((given) => Object.keys(given).length === 1, 'Send either "to", a timestamp, or "days" or "months", a number');

export const parseSnapshot = (bytes: Buffer, subject = 'The body'): unknown =>
  parseLargeJson(savedAsUtf8(bytes), { listName: 'rows', maxDepth: MAX_DEPTH, subject });

export const accountRoutes = [
  route({
    verb: 'post',
    path: '',
    summary: 'Make an account',
    body: newAccount,
    reply: accountState,
    handle: async ({ runtime, body }) => accountView(await createAccount(runtime, withStart(body))),
  }),
  route({
    verb: 'get',
    path: '',
    summary: 'List the accounts',
    query: paging,
    reply: listReply(accountState),
    async handle({ runtime, query: { offset, limit, order } }) {
      const { results, total } = await runtime.directory.list(offset, limit, order);
      return { results: results.map(accountView), total };
    },
  }),
  route({
    verb: 'get',
    path: '/{id}',
    summary: 'Get an account',
    reply: accountState,
    handle: async ({ account }) => accountView(await account()),
  }),
  route({
    verb: 'delete',
    path: '/{id}',
    summary: 'Delete an account with its records and its clients',
    discardsRecords: true,
    reply: accountState,
    async handle({ runtime, account }) {
      const doomed = await account();
      await deleteAccount(runtime, doomed.id);
      return accountView(doomed);
    },
  }),
  route({
    verb: 'post',
    path: '/{id}/clock',
    summary: 'Move the clock, doing all that falls due on the way',
    body: move,
    reply: clockMove,
    async handle({ runtime, account, body: { to, months, days = 0 } }) {
      const { id, time_zone } = await account();
      const span = months === undefined ? { days } : { months };
      const { now, ...counts } = await runtime.timekeeper.move(
        id,
        to === undefined ? span : { to: readClockTime('to', to, time_zone) },
      );
      return { now: formatUtc(now), ...counts };
    },
  }),
  route({
    verb: 'post',
    path: '/{id}/reset',
    summary: 'Return an account to how it was created',
    discardsRecords: true,
    reply: accountState,
    handle: async ({ runtime, account }) => accountView(await resetAccount(runtime, (await account()).id)),
  }),
  route({
    verb: 'get',
    path: '/{id}/snapshot',
    summary: "Take a snapshot of an account's records and clock",
    reply: snapshot,
    handle: async ({ runtime, account }) =>
      new Document('application/json', await takeSnapshot(runtime, (await account()).id)),
  }),
  route({
    verb: 'put',
    path: '/{id}/snapshot',
    summary: 'Restore a snapshot, whole or not at all',
    discardsRecords: true,
    body: z.unknown().describe('A snapshot, as GET returned it'),
    largeBody: { maxBytes: MAX_SNAPSHOT_BYTES, parse: parseSnapshot },
    reply: accountState,
    handle: async ({ runtime, account, body }) =>
      accountView(await restoreSnapshot(runtime, (await account()).id, body)),
  }),
];
