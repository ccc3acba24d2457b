import type { Books } from '../../accounts/books.js';
import { toCard, type Card } from '../../billing/payment-method.js';
import { insertRecurringCharge } from '../../billing/recurring-charges.js';
import { MAX_INTERVAL_DELAY, dateOnOrAfter } from '../../billing/schedule.js';
import { recurringCharges } from '../../billing/tables.js';
import { toCardLastFour } from '../../bridge/to-legacy.js';
import { toModernLabels, toSchedule } from '../../bridge/to-modern.js';
import { dialectOf } from '../../subscriptions/dialect.js';
import { gatewayTypeOf } from '../../subscriptions/gateway-types.js';
import { isOffline } from '../../subscriptions/gateways.js';
import { newProfile } from '../../subscriptions/profile.js';
import { recurringChargeOf } from '../../subscriptions/subscription.js';
import { gateways, plans, subscriptions, type Gateway } from '../../subscriptions/tables.js';
import { LAST_DAY, addDays, formatDay, laterOf } from '../../values/day.js';
import { dayAt } from '../../values/instant.js';
import { UnreadableRecord, type RecordReader } from './record-reader.js';
import { gatewayNamedBy, readUrl, storeInner, unknownCustomerFor } from './store-catalogue.js';

/** Cards cannot be exported. This one has the same last four digits, never expires, and is always approved. */
export function standInCard(books: Books, record: RecordReader): Card | null {
  const digits = record.text('card_last_four');
  if (digits === '0' || !/^\d{1,4}$/.test(digits)) return null;
  const number = `424242424242${digits.padStart(4, '0')}`;
  return toCard(books.account.salt, { number, exp_month: 12, exp_year: 9999 });
}

function datesOf(books: Books, record: RecordReader, interval: number, active: boolean) {
  const shown = { start: record.day('start_date'), end: record.day('end_date'), next: record.day('next_charge_date') };
  const created = record.day('date_created') ?? shown.start;
  const start = shown.start ?? created;
  if (created === undefined || start === undefined)
    throw new UnreadableRecord('Left out, because it has no start_date.');
  if (shown.start === undefined) record.odd('It has no start_date, so date_created stands in.');
  if (shown.end === undefined) record.odd('It has no end_date, so it never ends.');

  const end = shown.end ?? LAST_DAY;
  const last = record.day('last_charge_date');
  let next = shown.next ?? dateOnOrAfter(toSchedule({ interval, start: last ?? start, end }), books.tomorrow);
  // With no payment left the source shows the end, but a later end would bring back the date that it hides.
  if (next === end && end > start) next = laterOf(end, addDays(last ?? start, interval));
  if (active && (shown.next === undefined || shown.end === undefined)) record.doubt('dates');
  if (shown.next === undefined && active)
    record.odd(`It has no next_charge_date, so ${formatDay(next)} was worked out.`);
  return { created, start, end, last, next };
}

/** The card or the profile at PayPal, and whether payments are booked without a processor. */
function paymentTermsOf(books: Books, record: RecordReader, gateway: Gateway, amount: number, active: boolean) {
  const { billsItself, hasCheckout, needsNoCard, settings } = gatewayTypeOf(gateway.type);
  const method = standInCard(books, record);
  if (active && amount > 0) {
    if (!method && !needsNoCard && !billsItself)
      record.odd('It has a price and no card. Its payments will be booked as paid.');
    if (gateway.deleted) record.odd(`Its gateway ${gateway.id} is deleted, so the source may not be billing it.`);
    if (gateway.currency === null && settings.includes('currency') && !billsItself) record.doubt('gateway');
  }
  const paused = !gateway.enabled;
  if (hasCheckout && amount > 0)
    return { method: null, offline: true, paused, profile: newProfile(toCardLastFour(method)) };
  return { method, offline: isOffline(gateway) || (!method && amount > 0), paused, profile: null };
}

/** Stores both halves, with nothing planned yet: `startBilling` does that once the charges are in. */
export async function storeSubscription(books: Books, record: RecordReader): Promise<void> {
  const id = record.number('id');
  const amount = record.money('amount');
  const interval = record.number('interval', 1, MAX_INTERVAL_DELAY);
  const active = record.oneOf('status', ['active', 'inactive']) === 'active';
  const { created, start, end, last, next } = datesOf(books, record, interval, active);
  const cancelled_at = record.instant('cancel_date') ?? null;

  const plan_id = await storeInner(books, record, 'plan');
  const customer_id = (await storeInner(books, record, 'customer')) ?? (await unknownCustomerFor(books, record));
  const gateway_id = await gatewayNamedBy(books, record, active);
  const { paused, profile, ...payment } = paymentTermsOf(
    books,
    record,
    books.loaded(gateways, gateway_id),
    amount,
    active,
  );

  const isOnGrid = next >= start && (next - start) % interval === 0;
  const terms = {
    ...toModernLabels({ id, customer_id, plan_id }),
    amount,
    ...payment,
    schedule: toSchedule({ interval, start: isOnGrid ? start : next, end }),
    declines_allowed: books.account.failures_allowed,
  };
  // One that changes while the source is being read comes a second time, and its charges may be stored by then.
  const earlier = books.loadedIfAny(subscriptions, id);
  const recurringCharge = earlier ? await recurringChargeOf(books, earlier) : insertRecurringCharge(books, terms, next);
  if (earlier) {
    books.update(recurringCharges, recurringCharge, { next_date: next, ...terms });
    books.remove(subscriptions, earlier);
  }
  if (active) books.update(recurringCharges, recurringCharge, { paused });
  else {
    const ranOut = cancelled_at !== null && dayAt(cancelled_at, books.account.time_zone) >= end;
    books.update(recurringCharges, recurringCharge, {
      status: 'COMPLETED',
      status_reason: ranOut ? 'schedule_complete' : 'user_canceled',
    });
  }

  const url = readUrl(record);
  const followsPlan = !dialectOf(books).planUrlWins && url === books.loadedIfAny(plans, plan_id)?.notification_url;
  books.insert(subscriptions, {
    id,
    recurring_charge_id: recurringCharge.id,
    customer_id,
    gateway_id,
    plan_id,
    coupon: record.text('coupon'),
    notification_url: followsPlan ? '' : url,
    active,
    created_on: created,
    start_date: start,
    end_date: end,
    asked_end: null,
    last_charge_date: last ?? null,
    cancelled_at,
    number_occurrences: record.optionalNumber('number_occurrences') ?? 0,
    renewed: record.optionalNumber('renewed') ?? null,
    updated: record.optionalNumber('updated') ?? null,
    profile,
    expire_on: null,
    remind_on: null,
  });
}
