// The requests that leave a recurring charge in /v1 billing what the legacy call left it billing.
import { askProcessor } from '../../billing/ask-processor.js';
import { isExpired } from '../../billing/payment-method.js';
import { countUnderCap, nextAmount, roomUnderCap } from '../../billing/pending-occurrence.js';
import { scheduleResource } from '../../billing/resources.js';
import { dateAfter, dateOnOrAfter, isWithin, type Schedule } from '../../billing/schedule.js';
import { transactions, type RecurringCharge } from '../../billing/tables.js';
import { definedIn, isEmpty } from '../../values/collections.js';
import { formatDay, type Day } from '../../values/day.js';
import { formatMoney } from '../../values/money.js';
import type { Draft } from './draft.js';
import { paymentsAhead } from './payments-ahead.js';

export const RECURRING_CHARGE = '/recurring/charges/{id}';

export const billsMore = (recurringCharge: RecurringCharge): boolean =>
  recurringCharge.status === 'ACTIVE' && (nextAmount(recurringCharge) ?? 0) + recurringCharge.amount > 0;

/** A monthly schedule keeps its own start if it can, because one from 28 February never returns to the 31st. */
const startingOn = (schedule: Schedule, first: Day, tomorrow: Day): Schedule =>
  schedule.interval_unit === 'MONTH' && dateOnOrAfter(schedule, tomorrow) === first
    ? schedule
    : { ...schedule, start: first };

const moneyLeft = (recurringCharge: RecurringCharge) =>
  recurringCharge.max_amount === null ? null : roomUnderCap(recurringCharge);

/** What the two APIs would do differently with the same terms. */
export async function noteFuture(draft: Draft, recurringCharge: RecurringCharge): Promise<void> {
  const { books } = draft;
  const { method, next_date, amount, status } = recurringCharge;
  if (amount === 0 && status === 'ACTIVE')
    draft.note('free', '/v1 has no recurring charge of 0. Keep a free subscription in your own records.');
  if (!billsMore(recurringCharge)) return;
  if (next_date <= books.today) {
    draft.admit(
      'overdue',
      `The payment of ${formatDay(next_date)} is due already. The legacy server catches up, a payment a day, and /v1 passes over dates that have gone by.`,
    );
  }
  const last = paymentsAhead(recurringCharge, books.today).at(-1)?.date ?? books.today;
  if (isExpired(method, last) || (await askProcessor(books, method, { recurringCharge })).failure_code) {
    draft.note(
      'declines_go_on',
      'This card will be declined. That ends a legacy subscription, and /v1 goes on to the next date unless you cancel on recurring_charge.occurrence.failed.',
    );
  }
}

/** The bodies that bill what is left of a recurring charge, lacking only the method. */
export function newTermsFor(draft: Draft, recurringCharge: RecurringCharge): Record<string, unknown>[] {
  const { schedule, amount, next_date } = recurringCharge;
  const { today, tomorrow } = draft.books;
  if (!billsMore(recurringCharge)) return [];
  const termsFrom = (first: Day, amount: number, count: number | null) =>
    amount > 0 && count !== 0 && isWithin(schedule, first)
      ? [
          {
            amount,
            schedule: scheduleResource(startingOn(schedule, first, tomorrow)),
            max_occurrences: count ?? undefined,
            max_amount: moneyLeft(recurringCharge) ?? undefined,
          },
        ]
      : [];

  const first = next_date > today ? next_date : dateAfter(schedule, today);
  const count = countUnderCap(recurringCharge);
  const firstPrice = (recurringCharge.total_occurrences === 0 ? recurringCharge.first_amount : null) ?? amount;
  if (firstPrice === amount) return termsFrom(first, amount, count);
  const terms = [
    ...termsFrom(first, firstPrice, 1),
    ...termsFrom(dateAfter(schedule, first), amount, count && count - 1),
  ];
  if (terms.length > 1) {
    draft.note(
      'first_price',
      `/v1 has no first price for a later start, so the payment of ${formatMoney(firstPrice)} is a recurring charge of its own. Until it is paid, change or cancel both.`,
    );
  }
  return terms;
}

export function cancel(draft: Draft, { id, status }: RecurringCharge): void {
  if (status === 'ACTIVE') draft.send('POST', `${RECURRING_CHARGE}/cancel`, { id: draft.idOf('recurring_charge', id) });
}

/** /v1 cannot reopen what has completed. A new recurring charge takes the card from the call, or from a payment. */
async function reopen(draft: Draft, before: RecurringCharge, after: RecurringCharge, card?: object): Promise<void> {
  const labels = definedIn({ reference: before.reference ?? undefined, description: before.description ?? undefined });
  const bodies = newTermsFor(draft, after).map((terms) => ({ ...terms, ...labels }));
  if (card) return bodies.forEach((body) => draft.send('POST', '/recurring/charges', {}, { ...body, method: card }));

  const paid = await draft.books.select(transactions, (query) =>
    query.where({ recurring_charge_id: before.id }).whereNot({ status: 'FAILED' }).orderBy('id', 'desc').limit(1),
  );
  const charge = paid.find(({ method }) => method && method.fingerprint === before.method?.fingerprint);
  if (charge) {
    const id = draft.idOf('transaction', charge.id);
    return bodies.forEach((body) => draft.send('POST', '/charges/{id}/schedule', { id }, body));
  }
  draft.admit(
    'no_card',
    '/v1 cannot reopen a completed recurring charge, and no payment was made with this card. Ask the payer for it again.',
  );
}

function scheduleChanges(draft: Draft, before: RecurringCharge, after: RecurringCharge): object | undefined {
  const [old, wanted] = [before.schedule, startingOn(after.schedule, after.next_date, draft.books.tomorrow)];
  const { end = null, days, ...rhythm } = scheduleResource(wanted);
  const movesDates =
    after.next_date !== before.next_date ||
    wanted.interval_unit !== old.interval_unit ||
    wanted.interval_delay !== old.interval_delay;
  const changes = {
    ...(movesDates && { ...rhythm, days: days ?? (old.days ? null : undefined) }),
    end: wanted.end === old.end ? undefined : end,
  };
  return isEmpty(changes) ? undefined : changes;
}

/** A cap in /v1 counts the payments that are made already. */
const capChange = (before: number | null, after: number | null, used: number) =>
  after === before ? undefined : after === null ? null : used + after;

/** @param method A whole card if the call brought one, or else changes to the stored card's payer. */
export async function change(
  draft: Draft,
  before: RecurringCharge,
  after: RecurringCharge,
  method?: Record<string, unknown>,
): Promise<void> {
  await noteFuture(draft, after);
  if (!billsMore(after)) return cancel(draft, before);
  if (before.status !== 'ACTIVE') return reopen(draft, before, after, method?.number ? method : undefined);
  const body = {
    amount: after.amount === before.amount ? undefined : after.amount,
    schedule: scheduleChanges(draft, before, after),
    max_occurrences: capChange(countUnderCap(before), countUnderCap(after), before.total_occurrences),
    max_amount: capChange(moneyLeft(before), moneyLeft(after), Number(before.total_amount)),
    method,
  };
  if (!isEmpty(body)) draft.send('PATCH', RECURRING_CHARGE, { id: draft.idOf('recurring_charge', before.id) }, body);
}
