// The migration's code is loaded on first use, because most servers never need it.
import { z } from 'zod';
import { readClockTime } from '../../accounts/clock.js';
import { timeZone, timestamp } from './accounts.js';
import { date } from './coupons.js';
import { route } from './route.js';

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
    }),
    async handle({ runtime, signal, body: { now, ...source } }) {
      const { importAccount } = await import('../../migration/import/import-account.js');
      const start = now === undefined ? undefined : readClockTime('now', now, source.time_zone ?? 'UTC');
      return importAccount(runtime, { ...source, now: start, allowedHosts: runtime.options.notifyAllow, signal });
    },
  }),
  route({
    verb: 'post',
    path: '/{id}/migration',
    summary: 'Make the modern requests, prove them, and report. It changes nothing',
    body: z.strictObject({ cutover: date.optional(), calendar_months: z.boolean().default(false) }),
    async handle({ runtime, account, signal, body: { cutover, calendar_months: calendarMonths } }) {
      const { migrateAccount } = await import('../../migration/export/migrate-account.js');
      const { summary, files } = await migrateAccount(runtime, (await account()).id, {
        cutover,
        calendarMonths,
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
