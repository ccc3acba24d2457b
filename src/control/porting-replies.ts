// The replies of `compare` and `translate`. As with those in public-replies.ts, the library's types come from them.
import { z } from 'zod';
import { CAUSE_NAMES } from '../migration/compare/cause-names.js';
import { count, dayText, moneyText } from './reply.js';

export const cause = z.enum(CAUSE_NAMES, `expected one of ${CAUSE_NAMES.join(', ')}`);

const payment = z.strictObject({
  date: dayText,
  amount: moneyText.describe('Such as `"9.99"`, or `"-9.99"` for a refund'),
  currency: z.string().optional().describe('Only if it is not US dollars'),
  status: z
    .enum(['paid', 'refunded', 'declined', 'recorded'])
    .describe('`recorded` is money that changed hands elsewhere'),
});

export const calendars = z.strictObject({
  payer: z.string().describe('The email, or else the name and the last four digits'),
  old: z.array(payment),
  ported: z.array(payment),
});

const difference = calendars.extend({
  date: dayText,
  cause: cause.optional(),
  message: z.string().describe('Who, when, how much and why'),
});

export const comparison = z
  .strictObject({
    equal: z.boolean(),
    message: z.string().describe('The verdict, with the first ten differences. Give it to your assertion'),
    through: dayText.describe('The last day that was compared'),
    payers: count,
    payments: z.strictObject({ old: count, ported: count }),
    differences: z.array(difference).describe('At most one for each payer'),
    ignored: z.partialRecord(cause, count).describe('For how many payers each ignored cause was needed'),
    calendars: z
      .array(calendars)
      .optional()
      .describe('The whole calendars of up to 100 payers, those that differ first'),
  })
  .meta({ id: 'Comparison' });

const request = z.strictObject({
  method: z.enum(['GET', 'POST', 'PATCH']),
  path: z.string(),
  body: z.record(z.string(), z.unknown()).optional(),
});

export const translation = z
  .strictObject({
    requests: z.array(request).describe('In order, as `modern` takes them'),
    notes: z
      .array(z.string())
      .describe('What has no counterpart in `/v1`. Each starts with its kind, such as `free: `'),
  })
  .meta({ id: 'Translation' });
