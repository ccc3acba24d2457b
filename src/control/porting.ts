// Like the migration's, this code is loaded on first use.
import { z } from 'zod';
import { NoSuchAccountError } from '../accounts/directory.js';
import { MAX_INTERVAL_DELAY } from '../billing/schedule.js';
import { MAX_INTEGER } from '../store/table.js';
import { numberOrDigits } from './fields.js';
import { cause, comparison, translation } from './porting-replies.js';
import { route } from './route.js';

/** Past the end that the legacy server gives a subscription with none, and past a third yearly payment. */
const DEFAULT_DAYS = 1100;

export const portingRoutes = [
  route({
    verb: 'post',
    path: '/{id}/compare',
    summary: 'Compare what this account bills with what its port to /v1 does. It changes neither',
    body: z.strictObject({
      ported: numberOrDigits(1, MAX_INTEGER).describe("The other account's client_id"),
      days: numberOrDigits(0, MAX_INTERVAL_DELAY).default(DEFAULT_DAYS),
      ignore: z.array(cause, 'expected a list of causes').default([]),
      calendars: z.boolean().default(false),
    }),
    reply: comparison,
    async handle({ runtime, account, signal, body: { ported: portedId, ...options } }) {
      const { compareAccounts } = await import('../migration/compare/compare-accounts.js');
      const [old, ported] = [await account(), await runtime.directory.find('id', portedId)];
      if (!ported) throw new NoSuchAccountError(portedId);
      await runtime.timekeeper.bringUpToDate(ported);
      return compareAccounts(runtime, old.id, ported.id, { ...options, signal });
    },
  }),
  route({
    verb: 'post',
    path: '/{id}/translate',
    summary: 'Give the /v1 requests that do what a legacy call would. It changes nothing',
    body: z.strictObject({
      method: z.string().optional().describe("Such as Recur. The default is the request's own type."),
      request: z
        .union([z.record(z.string(), z.unknown()), z.string()], "expected the call's fields, or its body as text")
        .default({}),
    }),
    reply: translation,
    async handle({ runtime, account, body }) {
      const { translateCall } = await import('../migration/translate/translate-call.js');
      return translateCall(runtime, (await account()).id, body);
    },
  }),
];
