// What we rely on in a modern server's replies. It may be the vendor's, so nothing else is taken for granted.
import { z } from 'zod';
import { INTERVAL_UNITS } from '../../billing/schedule.js';
import { DAY_MS, type Day } from '../../values/day.js';

const day = z.iso.date().transform((text) => (Date.parse(text) / DAY_MS) as Day);
const instant = z.string().transform(Date.parse).pipe(z.number());
const orNull = <T>(schema: z.ZodType<T>) => schema.nullish().transform((value) => value ?? null);

export const entity = z.object({ id: z.string() });

const message = z.object({ code: z.string(), context: z.string().nullish(), message: z.string().nullish() });
export const refusal = z.object({ messages: z.tuple([message], message) });

export const lastFour = z
  .union([z.object({ number: z.string() }), z.object({ account_number: z.string() })])
  .transform((method) => ('number' in method ? method.number : method.account_number).slice(-4));

export const recurringCharge = entity
  .extend({
    created: instant,
    modified: instant,
    status: z.enum(['ACTIVE', 'COMPLETED', 'DELETED']),
    status_reason: z.string().nullish(),
    reference: z.string().nullish(),
    data: z.record(z.string(), z.unknown()).nullish(),
    method: lastFour.nullish(),
    amount: z.int(),
    currency: z.string().nullish(),
    schedule: z.object({
      interval_unit: z.enum(INTERVAL_UNITS),
      interval_delay: z.int().min(1),
      start: day,
      end: orNull(day),
      days: orNull(z.array(z.string().regex(/^(\d+|LAST)$/))).transform((days) => (days?.length ? days : null)),
    }),
    max_occurrences: z.int().nullish(),
    max_amount: z.int().nullish(),
    total_occurrences: z.int(),
    total_amount: z.number(),
    next_payment: day.nullish(),
  })
  .transform(({ method, amount, schedule, next_payment, total_occurrences: attempted, ...each }) => ({
    id: each.id,
    created: each.created,
    modified: each.modified,
    status: each.status,
    isCancelled: each.status !== 'ACTIVE' && each.status_reason !== 'schedule_complete',
    reference: each.reference,
    data: each.data ?? {},
    currency: each.currency ?? 'USD',
    lastFour: method,
    attempted,
    /** What it has yet to bill. The vendor's examples keep `next_payment` after a cancellation. */
    ahead:
      each.status === 'ACTIVE' && next_payment != null
        ? {
            amount,
            schedule,
            from: next_payment,
            countLeft: (each.max_occurrences ?? Infinity) - attempted,
            moneyLeft: (each.max_amount ?? Infinity) - each.total_amount,
          }
        : undefined,
  }));
export type RecurringCharge = z.output<typeof recurringCharge>;

const attempt = z.object({ status: z.string(), amount: z.int(), amount_refunded: z.int().nullish() });

export const occurrence = entity
  .extend({
    status: z.enum(['PENDING', 'PAYING', 'PAID', 'FAILED', 'IGNORED']),
    amount: z.int(),
    due_date: day,
    transactions: z.array(attempt).nullish(),
  })
  .transform(({ id, status, amount, due_date, transactions }) => {
    const keeps = (each: z.output<typeof attempt>) =>
      each.status !== 'FAILED' && each.status !== 'VOIDED' && (each.amount_refunded ?? 0) < each.amount;
    const isKept = status === 'PAID' ? !transactions?.length || transactions.some(keeps) : status === 'PAYING';
    return { id, state: status, amount, date: due_date, isKept };
  });
export type Occurrence = z.output<typeof occurrence>;

export interface Page<T> {
  results: T[];
  total_entries: number;
}

const pageOf = <T>(item: z.ZodType<T>): z.ZodType<Page<T>> =>
  z.object({ results: z.array(item), total_entries: z.int() });

export const recurringChargePage = pageOf(recurringCharge);
export const occurrencePage = pageOf(occurrence);
