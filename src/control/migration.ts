// The migration's code is loaded on first use, because most servers never need it.
import { z } from 'zod';
import { readClockTime } from '../accounts/clock.js';
import { CLIENT_TIMEZONES } from '../values/client-timezone.js';
import { date, timeZone, timestamp } from './fields.js';
import { importResult, migrationResult } from './public-replies.js';
import { route } from './route.js';

const choice = z.union([z.string(), z.int()]);

export const migrationRoutes = [
  route({
    verb: 'post',
    path: '/import',
    summary: "Copy a legacy server's records into a new account",
    body: z.strictObject({
      from: z.string(),
      api_id: z.string().min(1),
      secret_key: z.string().min(1),
      now: timestamp.optional(),
      time_zone: timeZone.optional(),
      client_timezone: z.enum(CLIENT_TIMEZONES, 'expected a code such as UM5, UTC or UP55').optional(),
    }),
    reply: importResult,
    async handle({ runtime, signal, body: { now, ...source } }) {
      const { importAccount } = await import('../migration/import/import-account.js');
      const start = now === undefined ? undefined : readClockTime('now', now, source.time_zone ?? 'UTC');
      return importAccount(runtime, { ...source, now: start, allowedHosts: runtime.options.notifyAllow, signal });
    },
  }),
  route({
    verb: 'post',
    path: '/{id}/migration',
    summary: 'Make the modern requests, prove them, and report. It changes nothing',
    body: z.strictObject({
      cutover: date.optional(),
      calendar_months: z.boolean().default(false),
      bill_on: z
        .union(
          [z.array(choice), choice.transform((one) => [one])],
          'expected a list of default_end, early_end and recurring IDs',
        )
        .optional(),
    }),
    reply: migrationResult.extend({ files: z.record(z.string(), z.string()) }),
    async handle({ runtime, account, signal, body: { cutover, calendar_months: calendarMonths, bill_on: billOn } }) {
      const { migrateAccount } = await import('../migration/export/migrate-account.js');
      const { summary, files } = await migrateAccount(runtime, (await account()).id, {
        cutover,
        calendarMonths,
        billOn,
        signal,
      });
      return {
        ...summary,
        files: Object.fromEntries(
          Object.entries(files).map(([name, pieces]) => [name, Buffer.concat(pieces).toString()]),
        ),
      };
    },
  }),
];
