// Like the migration's, this code is loaded on first use.
import { z } from 'zod';
import { NoSuchAccountError } from '../../accounts/directory.js';
import { MAX_INTERVAL_DELAY } from '../../billing/schedule.js';
import { CAUSE_NAMES } from '../../migration/compare/cause-names.js';
import { MAX_INTEGER } from '../../store/table.js';
import { count, dayText, moneyText } from './reply.js';
import { numberOrDigits, route } from './route.js';

/** Past the end that the legacy server gives a subscription with none, and past a third yearly payment. */
const DEFAULT_DAYS = 1100;

const cause = z.enum(CAUSE_NAMES, `expected one of ${CAUSE_NAMES.join(', ')}`);
const payments = z.array(
  z.strictObject({ date: dayText, amount: moneyText, status: z.enum(['paid', 'refunded', 'declined', 'recorded']) }),
);
const sideBySide = { payer: z.string(), old: payments, ported: payments };

const comparison = z.strictObject({
  equal: z.boolean(),
  message: z.string(),
  through: dayText,
  payers: count,
  payments: z.strictObject({ old: count, ported: count }),
  differences: z.array(z.strictObject({ ...sideBySide, date: dayText, cause: cause.optional(), message: z.string() })),
  ignored: z.record(z.string(), count),
  calendars: z.array(z.strictObject(sideBySide)).optional(),
});

const anyObject = z.record(z.string(), z.unknown());
const translation = z.strictObject({
  requests: z.array(
    z.strictObject({ method: z.enum(['GET', 'POST', 'PATCH']), path: z.string(), body: anyObject.optional() }),
  ),
  notes: z.array(z.string()),
});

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
    reply: comparison.meta({ id: 'Comparison' }),
    async handle({ runtime, account, signal, body: { ported: portedId, ...options } }) {
      const { compareAccounts } = await import('../../migration/compare/compare-accounts.js');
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
      request: z.union([anyObject, z.string()], "expected the call's fields, or its body as text").default({}),
    }),
    reply: translation.meta({ id: 'Translation' }),
    async handle({ runtime, account, body }) {
      const { translateCall } = await import('../../migration/translate/translate-call.js');
      return translateCall(runtime, (await account()).id, body);
    },
  }),
];
