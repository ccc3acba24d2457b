import { z } from 'zod';
import { Refusal, readWith } from '../../api/http/field.js';
import { termFields, termsIn } from '../../api/rest/term-fields.js';
import { dateOnOrAfter, isWithin } from '../../billing/schedule.js';
import { toEndDate, toInterval } from '../../bridge/to-legacy.js';
import { parseDay, type Day } from '../../values/day.js';
import { isPlainObject, jsonIn } from '../../values/json.js';
import { isNumericId, messageOf } from '../../values/text.js';
import { linesOf, mistakeIn } from './lines.js';
import type { Terms } from './terms.js';

/** A line of `requests.jsonl`, and what it says about the legacy subscription as it was exported. */
export interface Request {
  id: number;
  /** Kept as text, which takes the least room. */
  json: string;
  terms: Terms;
  customer_id: number | undefined;
  plan_id: number | undefined;
  legacyInterval: number;
  legacyEnd: Day;
  /** The most of its payments that a cap lets the legacy server take. */
  legacyCap: number;
  /** The legacy dates are so many days apart. Otherwise they are the schedule's own. */
  stepsByDays: boolean;
}

const body = z.object(termFields);
const labels = z.object({
  customer_id: z.int().optional(),
  plan_id: z.int().optional(),
  legacy_interval: z.int().min(1).optional(),
  legacy_payments_left: z.int().min(0).optional(),
  legacy_end_date: z.iso.date().optional(),
});

function checked<T>(schema: z.ZodType<T>, value: unknown, prefix = ''): T {
  const result = readWith(schema, value);
  if (result instanceof Refusal) throw new Error(`${prefix}${result.inner?.[0]?.path}: ${result.message}`);
  return result;
}

function toRequest(json: string): Request {
  const line = jsonIn(json);
  if (!isPlainObject(line)) throw new Error('Expected a JSON object, as "receivepay migrate" writes it');
  const { amount, schedule, reference, data, max_occurrences, max_amount } = termsIn(checked(body, line));
  if (!reference || !isNumericId(reference) || reference.startsWith('0'))
    throw new Error('Its reference must be the recurring_id');
  const from = dateOnOrAfter(schedule, schedule.start);
  if (!isWithin(schedule, from)) throw new Error('Its schedule has no payment');
  const {
    customer_id,
    plan_id,
    legacy_interval,
    legacy_payments_left,
    legacy_end_date = '',
  } = checked(labels, data ?? {}, 'data.');
  const [countLeft, moneyLeft] = [max_occurrences ?? Infinity, max_amount ?? Infinity];
  return {
    id: Number(reference),
    json,
    terms: { amount, schedule, from, countLeft, moneyLeft },
    customer_id,
    plan_id,
    legacyInterval: legacy_interval ?? toInterval(schedule),
    legacyEnd: parseDay(legacy_end_date) ?? toEndDate(schedule),
    legacyCap: legacy_payments_left ?? Math.min(countLeft, Math.ceil(moneyLeft / amount)),
    stepsByDays: legacy_interval !== undefined || schedule.interval_unit === 'DAY',
  };
}

/** The whole file is checked before any server is called. */
export async function readRequests(path: string): Promise<Request[]> {
  const requests = new Map<number, Request>();
  for (const [index, line] of (await linesOf(path)).entries()) {
    if (line.trim() === '') continue;
    try {
      const request = toRequest(line);
      if (requests.has(request.id)) throw new Error(`It is a second request for subscription ${request.id}`);
      requests.set(request.id, request);
    } catch (error) {
      throw mistakeIn(path, index + 1, `${messageOf(error).replace(/\.$/, '')}.`);
    }
  }
  if (requests.size === 0) throw mistakeIn(path, 1, 'There is no request, so there is nothing to move or to verify.');
  return [...requests.values()];
}
