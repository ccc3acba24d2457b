import { CURRENCY, scheduleResource } from '../../billing/resources.js';
import { recurringCharges, type RecurringCharge } from '../../billing/tables.js';
import { gatewayTypeOf } from '../../subscriptions/gateway-types.js';
import { foreignCurrencyOf } from '../compare/ledger.js';
import { cardFor } from './card.js';
import type { Draft } from './draft.js';
import { listRecurringCharges } from './list-query.js';
import { RECURRING_CHARGE, billsMore, cancel, change, newTermsFor, noteFuture } from './schedules.js';

type Translator = (draft: Draft) => void | Promise<void>;

/** Notes why no request can take this call's money, if none can. */
function isOutOfReach(draft: Draft): boolean {
  const { declineReason, gateway, fields, opened, transaction } = draft.outcome;
  const { isOffline, billsItself, hasCheckout } = gatewayTypeOf(gateway?.type ?? '');
  const currency = foreignCurrencyOf(gateway);
  const bringsPayer = !(fields.recurring_id ?? fields.charge_id);
  const isFree = !opened?.amount && !opened?.first_amount && !transaction?.amount;
  if (declineReason) {
    draft.admit('declined', `The call would change nothing, because the card is declined: ${declineReason}`);
  } else if (isOffline) {
    draft.admit('paid_elsewhere', 'An offline gateway records money that was paid elsewhere. /v1 only charges.');
  } else if (hasCheckout || (billsItself && (opened ?? draft.outcome.named))) {
    draft.admit(
      'self_billing',
      `The gateway, ${gateway?.type}, takes the payments by itself, and /v1 cannot take them over. The payer must give a card.`,
    );
  } else if (currency) {
    draft.admit('currency', `The gateway charges in ${currency}, and /v1 only in ${CURRENCY}.`);
  } else if (bringsPayer && !fields.credit_card && !isFree) {
    draft.admit('no_card', `The gateway, ${gateway?.type}, needs no card, and /v1 does.`);
  } else return false;
  return true;
}

function noteCoupon(draft: Draft): void {
  const { coupon } = draft.outcome;
  if (coupon && (coupon.max_uses ?? coupon.max_uses_per_customer) !== null)
    draft.note('coupon', `/v1 has no coupons. Count the uses of ${coupon.code} against its limit in your own code.`);
}

function noteNotifications(draft: Draft): void {
  if (!draft.outcome.notificationUrl) return;
  draft.note(
    'notification_url',
    `/v1 has no URL per recurring charge, such as ${draft.outcome.notificationUrl}. It posts every event to the merchant's test_events_urls or live_events_urls.`,
  );
}

/** For a method that names a subscription. It is given the recurring charge before the call and after it. */
const onSubscription =
  (translate: (draft: Draft, before: RecurringCharge, after: RecurringCharge) => void | Promise<void>): Translator =>
  async (draft) => {
    const { named, opened } = draft.outcome;
    if (named) await translate(draft, await draft.books.get(recurringCharges, named.id), opened ?? named);
  };

const cancelNamed = onSubscription(cancel);

/** `recur` starts with the charge that carries it. */
function recurFor({ amount, schedule, max_occurrences }: RecurringCharge): object {
  const { start, ...rhythm } = scheduleResource(schedule);
  return { amount, ...rhythm, max_occurrences: max_occurrences ?? undefined };
}

async function recur(draft: Draft): Promise<void> {
  const { opened, transaction, declineReason } = draft.outcome;
  if (!isOutOfReach(draft) && opened) {
    const isPaid = transaction !== undefined && transaction.amount > 0;
    const bodies = isPaid
      ? [{ amount: transaction.amount, recur: billsMore(opened) ? recurFor(opened) : undefined }]
      : newTermsFor(draft, opened);
    const method = bodies.length > 0 && opened.method && cardFor(draft, opened.method);
    for (const body of bodies) draft.send('POST', isPaid ? '/charges' : '/recurring/charges', {}, { ...body, method });
    await noteFuture(draft, opened);
    if (draft.notes.length + bodies.length === 0) draft.note('free', 'This subscription ends with nothing to pay.');
    noteCoupon(draft);
    noteNotifications(draft);
  }
  if (!declineReason) await cancelNamed(draft);
}

function chargeOnce(draft: Draft): void {
  const { transaction } = draft.outcome;
  if (isOutOfReach(draft) || !transaction) return;
  const { amount, method } = transaction;
  if (amount > 0 && method) draft.send('POST', '/charges', {}, { amount, method: cardFor(draft, method) });
  else draft.note('free', '/v1 has no charge of 0.');
  noteCoupon(draft);
}

function refund(draft: Draft): void {
  const { transaction } = draft.outcome;
  if (isOutOfReach(draft)) return;
  if (!transaction?.charge_id) return draft.note('declined', 'The charge has nothing left to give back.');
  const id = draft.idOf('transaction', transaction.charge_id);
  draft.send('POST', '/charges/{id}/refund', { id }, { amount: transaction.amount });
}

async function update(draft: Draft, before: RecurringCharge, after: RecurringCharge): Promise<void> {
  const { fields, customer } = draft.outcome;
  if (isOutOfReach(draft)) return;
  const isHandedOver = fields.customer_id !== undefined;
  const payer =
    isHandedOver && before.method ? { type: before.method_type, email: customer?.email || null } : undefined;
  await change(draft, before, after, payer);
  if (isHandedOver) draft.note('customer', '/v1 has no customers. Only the email on the card says whose it is.');
  if (fields.notification_url || fields.plan_id) noteNotifications(draft);
}

async function replaceCard(draft: Draft, before: RecurringCharge, after: RecurringCharge): Promise<void> {
  if (!isOutOfReach(draft) && after.method) await change(draft, before, after, cardFor(draft, after.method));
}

async function recordPayment(draft: Draft, before: RecurringCharge, after: RecurringCharge): Promise<void> {
  if (isOutOfReach(draft)) return;
  draft.note(
    'paid_elsewhere',
    '/v1 cannot record a payment that was made elsewhere. It only skips the one that was due.',
  );
  if (before.pending_occurrence_id === null || after.schedule.end !== before.schedule.end)
    return change(draft, before, after);
  draft.send('POST', `${RECURRING_CHARGE}/occurrences/{oid}/ignore`, {
    id: draft.idOf('recurring_charge', before.id),
    oid: draft.idOf('occurrence', before.pending_occurrence_id),
  });
}

export const TRANSLATORS: Record<string, Translator> = {
  Recur: recur,
  GetRecurring: onSubscription((draft, { id }) =>
    draft.send('GET', RECURRING_CHARGE, { id: draft.idOf('recurring_charge', id) }),
  ),
  GetRecurrings: listRecurringCharges,
  UpdateRecurring: onSubscription(update),
  ChangeRecurringPlan: onSubscription(update),
  UpdateCreditCard: onSubscription(replaceCard),
  CancelRecurring: cancelNamed,
  RecordSubscriptionPayment: onSubscription(recordPayment),
  Charge: chargeOnce,
  Refund: refund,
};
