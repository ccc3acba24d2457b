import { addDays, formatDay, type Day } from '../../values/day.js';
import { formatMoney } from '../../values/money.js';
import type { Entry } from './book.js';
import { sumOf, type Payment } from './expected-payments.js';

export interface Situation {
  entry: Entry;
  today: Day;
  cutover: Day;
  openEndedDays: number;
  /** Every payment that the legacy server has yet to take. */
  remaining: Payment[];
  /** The calendar goes on beyond what was worked out. */
  isEndless: boolean;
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

/** What a merchant has to decide, in the order of the report. */
export const DECISIONS = {
  free: {
    title: 'Free subscriptions',
    advice: 'The modern API refuses an amount of 0, so these have no request. Keep track of them in your own records.',
    find: ({ entry }) => entry.amount === 0 && 'amount 0.00',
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
      'The legacy server ends an open-ended subscription after 730 days. The request keeps that end: remove schedule.end, and any max_occurrences, to bill on.',
    find: ({ entry: { start_date, created_on, end_date, amount }, openEndedDays }) =>
      amount > 0 &&
      [start_date, created_on].some((day) => addDays(day, openEndedDays) === end_date) &&
      `ends on ${formatDay(end_date)}`,
  },
  count_mismatch: {
    title: 'Payments left do not match number_occurrences',
    advice:
      'The request follows what the legacy server would really charge. If you promised the count, set max_occurrences and schedule.end to fit it.',
    find({ entry: { number_occurrences, paymentsMade }, remaining, isEndless }) {
      const implied = Math.max(0, number_occurrences - paymentsMade);
      return (
        number_occurrences > 0 &&
        !isEndless &&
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
    find: ({ entry }) => entry.amount > 0 && entry.gateway !== 'card' && entry.gateway,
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
