// What came into an account.
import { z } from 'zod';
import type { Books } from '../accounts/books.js';
import { abridged, requests, type JournalEntry } from '../accounts/journal.js';
import { publicId } from '../billing/public-id.js';
import type { Runtime } from '../runtime/runtime.js';
import type { RowOf } from '../store/table.js';
import { UserError } from '../values/errors.js';
import { formatUtc } from '../values/instant.js';
import { isNumericId, quote } from '../values/text.js';
import { methodName } from '../api/legacy/dispatcher.js';
import { eitherId, findByEitherId } from './either-id.js';
import { EXPECTED_METHOD, covers, isRoute } from './method-names.js';
import { paging, sliceOf } from './paging.js';
import { requestRecord } from './public-replies.js';
import { count, listReply } from './reply.js';
import { route } from './route.js';

/** The legacy response codes for a charge, a refund and a new card that did not go through. */
const DECLINE_CODES: unknown[] = ['2', '51', '105'];

type Entry = z.output<typeof requestRecord>;

const filters = requestRecord
  .pick({ api: true, source: true, status: true })
  .extend({
    method: z.string().min(1).max(200).describe('A legacy method, or a route such as "POST /v1/charges/{id}/refund"'),
    recurring_id: eitherId,
    has_ignored_fields: z.enum(['true', 'false']),
  })
  .partial();
type Filters = z.output<typeof filters>;

/** A legacy error comes with HTTP 200, so only its reason tells it. A modern decline is an error that names a charge. */
function statusOf({ api, http_status, code, reply, reason }: JournalEntry): Entry['status'] {
  if (api === 'modern' && http_status >= 400) return reply.includes('"entity_id":') ? 'declined' : 'failed';
  if (reason !== null) return 'failed';
  return api === 'legacy' && DECLINE_CODES.includes(code) ? 'declined' : 'ok';
}

function entryView(row: RowOf<typeof requests>): Entry {
  const { ignored, at, ...rest } = row;
  return {
    ...rest,
    at: formatUtc(at),
    status: statusOf(row),
    ignored_fields: (ignored ?? []).map(({ field }) => field),
    likely_spellings: Object.fromEntries(
      (ignored ?? []).flatMap(({ field, likely }) => (likely ? [[field, likely]] : [])),
    ),
  };
}

/** A call is about a subscription if it names it, or if it is the one that made it. */
async function isAbout(books: Books, text: string): Promise<(entry: Entry) => boolean> {
  const halves = await findByEitherId(books, text);
  const legacyId = isNumericId(text) ? Number(text) : halves?.subscription?.id;
  const modernId = halves ? publicId(books.account, 'recurring_charge', halves.recurringCharge.id) : text;
  const inLegacyReply = new RegExp(`recurring_id(>|":|";i:)${legacyId}\\b`);
  return ({ api, method, fields, reply }) => {
    const isCommand = !/^get/i.test(method);
    if (api === 'modern') return !isNumericId(modernId) && (method + (isCommand ? reply : '')).includes(modernId);
    const isNamed = [fields.recurring_id, fields.renew].some((id) => Number(id) === legacyId);
    return isNamed || (isCommand && inLegacyReply.test(reply));
  };
}

/** A misspelt method would match nothing, and a test that expects no such call would pass. */
async function checkMethod(name: string, entries: Entry[]): Promise<void> {
  if (methodName(name) || entries.some(({ method }) => covers(name, method)) || (await isRoute(name))) return;
  throw new UserError(`method: expected ${EXPECTED_METHOD}, received ${quote(name)}.`);
}

/** Format 1 kept a call's fields whole, so few entries are loaded at once. */
async function entriesIn(books: Books): Promise<Entry[]> {
  const entries: Entry[] = [];
  for await (const rows of books.scan(requests, undefined, 50)) entries.push(...rows.map(abridged).map(entryView));
  return entries;
}

/** The journal is short enough to be read whole. */
export async function readJournal(runtime: Runtime, accountId: number, wanted: Filters): Promise<Entry[]> {
  const { api, source, status, method, recurring_id, has_ignored_fields } = wanted;
  await runtime.journal.write(accountId);
  const { entries, isWanted } = await runtime.directory.read(accountId, async (books) => ({
    entries: await entriesIn(books),
    isWanted: recurring_id === undefined ? () => true : await isAbout(books, recurring_id),
  }));
  if (method !== undefined) await checkMethod(method, entries);
  const fits = (value: string, filter = value) => value === filter;
  return entries.filter(
    (entry) =>
      fits(entry.api, api) &&
      fits(entry.source, source) &&
      fits(entry.status, status) &&
      fits(String(entry.ignored_fields.length > 0), has_ignored_fields) &&
      (method === undefined || covers(method, entry.method)) &&
      isWanted(entry),
  );
}

export const journalRoutes = [
  route({
    verb: 'get',
    path: '/{id}/requests',
    summary: 'List the latest 1,000 calls to /api and /v1',
    query: paging.extend(filters.shape),
    reply: listReply(requestRecord),
    handle: async ({ runtime, account, query }) =>
      sliceOf(await readJournal(runtime, (await account()).id, query), query),
  }),
  route({
    verb: 'delete',
    path: '/{id}/requests',
    summary: 'Clear the request journal',
    reply: z.strictObject({ removed: count }),
    async handle({ runtime, account }) {
      const { id } = await account();
      await runtime.journal.write(id);
      return runtime.directory.write(id, async (books) => {
        const removed = await books.count(requests);
        await books.removeWhere(requests);
        return { removed };
      });
    },
  }),
];
