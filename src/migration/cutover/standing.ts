// How a legacy subscription stands today against the request that was exported from it.
import { datesFrom } from '../../billing/schedule.js';
import { addDays, formatDay, type Day } from '../../values/day.js';
import { formatMoney } from '../../values/money.js';
import type { LegacyCharge, LegacySide, LegacySubscription } from './legacy-side.js';
import type { Request } from './requests-file.js';

export interface Standing {
  subscription: LegacySubscription;
  /** What is no longer as it was exported. */
  change: string | undefined;
  /** For each of the request's first periods that the legacy server has passed: the charge that paid it, if any did. */
  passed: (LegacyCharge | undefined)[];
  /** The legacy payments that come before the request's first, and have not been taken. */
  earlier: Day[];
  /** It reached its own end, and nobody cancelled it. */
  hasRunOut: boolean;
}

function* legacyDates({ terms, stepsByDays, legacyInterval }: Request): Generator<Day> {
  if (!stepsByDays) yield* datesFrom({ ...terms.schedule, end: null }, terms.from);
  else for (let date = terms.from; ; date = addDays(date, legacyInterval)) yield date;
}

const isOrWas = (name: string, now: unknown, then: unknown) =>
  now !== then && `Its ${name} is ${String(now)}, and the request is for ${String(then)}.`;

function changeOfTerms(request: Request, subscription: LegacySubscription): string | false {
  const { active, amount, interval, next, end, successor, customer_id, plan_id } = subscription;
  // A cancellation moves the end up to the next payment.
  const isCutShort = !active && end === next && end < request.legacyEnd;
  return (
    (successor !== undefined && `It has been replaced by subscription ${successor}.`) ||
    isOrWas('amount', formatMoney(amount), formatMoney(request.terms.amount)) ||
    isOrWas('interval', interval, request.legacyInterval) ||
    (!isCutShort && isOrWas('end_date', formatDay(end), formatDay(request.legacyEnd))) ||
    isOrWas('customer', customer_id ?? request.customer_id, request.customer_id ?? customer_id) ||
    isOrWas('plan', plan_id ?? request.plan_id, request.plan_id ?? plan_id)
  );
}

/** A payment may be recorded early or taken late, so the latest charges count, unless some period has none. */
function chargesFor(dates: Day[], charges: LegacyCharge[], periodBefore: Day): (LegacyCharge | undefined)[] {
  const recent = charges.filter(({ date }) => date >= periodBefore);
  if (recent[0]?.date === periodBefore) recent.shift();
  if (recent.length >= dates.length) return recent.slice(-dates.length);
  return dates.map((day, index) => recent.find(({ date }) => date >= day && date < (dates[index + 1] ?? Infinity)));
}

export async function standingOf(
  legacy: LegacySide,
  request: Request,
  subscription: LegacySubscription,
): Promise<Standing> {
  const { id, active, start, next, end, endedOn } = subscription;
  const { terms, legacyInterval, legacyEnd, legacyCap, stepsByDays } = request;

  const [passedDates, earlier]: [Day[], Day[]] = [[], []];
  let expected = terms.from;
  for (expected of legacyDates(request)) {
    if (expected >= next) break;
    if (passedDates.length < legacyCap) passedDates.push(expected);
  }
  for (let date = next; date < terms.from && date < legacyEnd; date = addDays(date, legacyInterval)) earlier.push(date);
  const periodBefore = addDays(terms.from, start === terms.from ? -Infinity : -legacyInterval);
  const passed = passedDates.length > 0 ? chargesFor(passedDates, await legacy.charges(id), periodBefore) : [];

  const isInStep =
    next === expected ||
    next === legacyEnd ||
    (next < terms.from && (!stepsByDays || (terms.from - next) % legacyInterval === 0));
  const unpaid = passedDates[passed.indexOf(undefined)];
  const change =
    changeOfTerms(request, subscription) ||
    (!isInStep && `Its next payment is on ${formatDay(next)}, which is not a date of the request.`) ||
    (unpaid !== undefined && `Its payment of ${formatDay(unpaid)} was put off, and never taken.`);
  const hasRunOut = !active && end === legacyEnd && next === end && endedOn !== undefined && endedOn >= end;
  return { subscription, change: change || undefined, passed, earlier, hasRunOut };
}
