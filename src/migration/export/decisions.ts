import { CURRENCY } from '../../billing/resources.js';
import { intervalsBetween } from '../../subscriptions/term.js';
import { addDays, formatDay, type Day } from '../../values/day.js';
import { formatMoney } from '../../values/money.js';
import { sumOf, type Payment } from '../calendar.js';
import type { EndKind } from '../ends.js';
import type { Entry } from './book.js';

export interface Situation {
  entry: Entry;
  today: Day;
  cutover: Day;
  openEndedDays: number;
  /** Every payment that the legacy server has yet to take. */
  remaining: Payment[];
  /** The calendar goes on beyond what was worked out. */
  isEndless: boolean;
  /** The merchant has lifted its end. */
  billsOn: boolean;
}

interface Decision {
  title: string;
  advice: string;
  /** The particulars, if it applies. */
  find(situation: Situation): string | false;
}

function describe(payments: Payment[]): string | false {
  const [first] = payments;
  const when = payments.length > 1 ? `in ${payments.length} payments from` : 'on';
  return first !== undefined && `${formatMoney(sumOf(payments))} due ${when} ${formatDay(first.date)}`;
}

/** The real server counts an open-ended term's payments by rounding, and a new card inherits that count. */
function isRoundedCount({ entry, openEndedDays }: Situation): boolean {
  const { start_date, end_date, interval, number_occurrences: count, endKind } = entry;
  const isRoundedFrom = (end: Day) => count === Math.max(1, intervalsBetween(start_date, end, interval));
  if (endKind === 'default' && isRoundedFrom(end_date)) return true;
  return isRoundedFrom(addDays(start_date, openEndedDays)) && end_date !== start_date + count * interval;
}

const endsBy =
  (kind: EndKind) =>
  ({ entry, remaining, billsOn }: Situation) =>
    entry.amount > 0 &&
    entry.endKind === kind &&
    !billsOn &&
    `ends on ${formatDay(entry.end_date)}${remaining.length === 0 ? ', with no payment left' : ''}`;

/** The decisions that leave a subscription without a request. */
const KEEPS_OUT = {
  free: ({ amount }: Entry) => amount === 0,
  self_billing: ({ amount, billedBy }: Entry) => amount > 0 && billedBy !== null,
  currency: ({ amount, currency }: Entry) => amount > 0 && currency !== CURRENCY,
};

export const keptOutBy = (entry: Entry) =>
  (Object.keys(KEEPS_OUT) as (keyof typeof KEEPS_OUT)[]).find((kind) => KEEPS_OUT[kind](entry));

/** What a merchant has to decide, in the order of the report. */
export const DECISIONS = {
  free: {
    title: 'Free subscriptions',
    advice: 'The modern API refuses an amount of 0, so these have no request. Keep track of them in your own records.',
    find: ({ entry }) => KEEPS_OUT.free(entry) && 'amount 0.00',
  },
  self_billing: {
    title: 'Subscriptions that their processor bills',
    advice:
      'The processor takes these payments by itself, and has no card to hand over, so these have no request. Leave them running, or ask each customer for a card.',
    find: ({ entry }) => KEEPS_OUT.self_billing(entry) && `billed by ${entry.billedBy}`,
  },
  currency: {
    title: 'Other currencies',
    advice:
      'The modern API takes US dollars only, so these have no request. Leave them running, or agree a price in dollars.',
    find: ({ entry }) => KEEPS_OUT.currency(entry) && `${formatMoney(entry.amount)} ${entry.currency}`,
  },
  overdue: {
    title: 'Payments overdue',
    advice:
      'The modern API never bills a past date, so these are in no request. Let the legacy server take them, or charge them once.',
    find({ entry, remaining, today, cutover }) {
      const isLate = (date: Day) => date <= today || entry.gateway === 'disabled';
      return describe(remaining.filter(({ date, amount }) => isLate(date) && date < cutover && amount > 0));
    },
  },
  due_on_cutover: {
    title: 'Payments due on the cutover day',
    advice:
      "A recurring charge cannot start on the day it is made, so these are in no request. Cut over after that day's run, or charge them once.",
    find: ({ remaining, cutover }) => describe(remaining.filter(({ date, amount }) => date === cutover && amount > 0)),
  },
  first_price: {
    title: 'A first payment at another price',
    advice:
      'A request has one amount, so the first payment would be the regular one. Charge or refund the difference, or cut over after it.',
    find: ({ entry: { amount, firstAmount }, remaining: [first], cutover }) =>
      first !== undefined &&
      first.date > cutover &&
      (firstAmount ?? amount) !== amount &&
      `${describe([first])}, not ${formatMoney(amount)}`,
  },
  default_end: {
    title: 'Ends that look like the default',
    advice:
      'The legacy server ends an open-ended subscription after 730 days, and the request keeps that end. --bill-on default_end lifts it.',
    find: endsBy('default'),
  },
  early_end: {
    title: 'Ends that neither the default nor the plan explains',
    advice:
      "Either the end was asked for, or the card's expiry set it, and then a paying customer would stop for good. Give --bill-on the IDs of those that should go on.",
    find: endsBy('early'),
  },
  ends_before_cutover: {
    title: 'Subscriptions to bill on that end before they are moved',
    advice:
      'The legacy server will have ended these, and nobody takes a payment that falls between that end and the cutover. Move them sooner, or give them a later end_date on the source.',
    find: ({ entry, cutover, billsOn }) =>
      billsOn && entry.end_date <= cutover && `ends on ${formatDay(entry.end_date)}`,
  },
  count_mismatch: {
    title: 'Payments left do not match number_occurrences',
    advice:
      'The request follows what the legacy server would really charge. If you promised the count, set max_occurrences and schedule.end to fit it.',
    find(situation) {
      const { entry, remaining, isEndless, billsOn } = situation;
      const { number_occurrences, paymentsMade } = entry;
      const implied = Math.max(0, number_occurrences - paymentsMade);
      return (
        number_occurrences > 0 &&
        !isEndless &&
        !billsOn &&
        !isRoundedCount(situation) &&
        implied !== remaining.length &&
        `${remaining.length} left, where ${number_occurrences} less ${paymentsMade} made implies ${implied}`
      );
    },
  },
  webhook: {
    title: 'Notification URLs that must become webhooks',
    advice:
      'The modern API posts JSON events to URLs that are set on the merchant, not on a subscription. Find the subscription by its reference.',
    find: ({ entry }) => entry.notification_url !== '' && entry.notification_url,
  },
  gateway: {
    title: 'Offline or disabled gateways',
    advice:
      'No card is being charged for these now. Get a payment method before you send their requests, or leave them out.',
    find: ({ entry }) => !keptOutBy(entry) && entry.gateway !== 'card' && entry.gateway,
  },
  odd_import: {
    title: 'Subscriptions that the import had to guess about',
    advice: 'The proof can only be as right as the copy. Check these against your own records.',
    find: ({ entry }) => entry.oddities !== '' && entry.oddities,
  },
} satisfies Record<string, Decision>;

export type DecisionKind = keyof typeof DECISIONS;
export type Decisions = Partial<Record<DecisionKind, string>>;

export const DECISION_KINDS = Object.keys(DECISIONS) as DecisionKind[];

export function decisionsFor(situation: Situation): Decisions {
  const decisions: Decisions = {};
  for (const kind of DECISION_KINDS) {
    const particulars = DECISIONS[kind].find(situation);
    if (particulars) decisions[kind] = particulars;
  }
  return decisions;
}
