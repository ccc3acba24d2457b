// Rows as the modern API and its webhooks show them. An unset field is `undefined`, which JSON leaves out.
import { createHash } from 'node:crypto';
import type { Account } from '../accounts/account.js';
import { formatDay } from '../values/day.js';
import { formatUtc } from '../values/instant.js';
import { maskRoutingNumber, type MethodType, type PaymentMethod } from './payment-method.js';
import { nextAmount } from './pending-occurrence.js';
import { publicId, type IdKind } from './public-id.js';
import type { Schedule } from './schedule.js';
import type { Occurrence, RecurringCharge, SavedMethod, Transaction } from './tables.js';

export const CURRENCY = 'USD';

export const accountIdFor = (account: Account, type: MethodType): string =>
  publicId(account, 'account', type === 'card' ? 1 : 2);

const optionalId = (account: Account, kind: IdKind, id: number | null) =>
  id === null ? undefined : publicId(account, kind, id);

export const entity = (account: Account, kind: IdKind, row: { id: number; created: number; modified: number }) => ({
  id: publicId(account, kind, row.id),
  created: formatUtc(row.created),
  modified: formatUtc(row.modified),
});

export function methodResource(method: PaymentMethod): Omit<PaymentMethod, 'behaviour'> {
  const { behaviour, has_cvv, ...shown } = { has_cvv: false, ...method };
  return shown.type === 'bank'
    ? Object.assign(shown, { routing_number: maskRoutingNumber(shown.routing_number) })
    : shown;
}

export const savedMethodResource = (account: Account, saved: SavedMethod) => ({
  ...entity(account, 'saved_method', saved),
  ...methodResource(saved.method),
  reference: saved.reference ?? undefined,
  description: saved.description ?? undefined,
});

function authorizationCode(transactionId: string): string {
  const number = createHash('sha256').update(transactionId).digest().readUInt32BE() % 36 ** 6;
  return number.toString(36).toUpperCase().padStart(6, '0');
}

export function transactionResource(account: Account, transaction: Transaction) {
  const head = entity(account, 'transaction', transaction);
  const isAnswered = transaction.status !== 'PENDING';
  return {
    ...head,
    type: transaction.type,
    account_id: accountIdFor(account, transaction.method_type),
    status: transaction.status,
    failure_code: (transaction.status === 'FAILED' && transaction.failure_code) || undefined,
    auto_capture: transaction.auto_capture,
    amount: transaction.amount,
    gratuity: transaction.gratuity ?? undefined,
    amount_refunded: transaction.type === 'CHARGE' ? transaction.amount_refunded : undefined,
    currency: CURRENCY,
    method: transaction.method ? methodResource(transaction.method) : undefined,
    authorization_code: transaction.approved ? authorizationCode(head.id) : undefined,
    cvv_result: (isAnswered && transaction.cvv_result) || undefined,
    avs_result: (isAnswered && transaction.avs_result) || undefined,
    reference: transaction.reference ?? undefined,
    capture_reference: transaction.capture_reference ?? undefined,
    void_reference: transaction.void_reference ?? undefined,
    data: transaction.data ?? undefined,
    signature_id: optionalId(account, 'signature', transaction.signature_id),
    charge_id: optionalId(account, 'transaction', transaction.charge_id),
    recurring_charge_id: optionalId(account, 'recurring_charge', transaction.recurring_charge_id),
    recurring_charge_occurrence_id: optionalId(account, 'occurrence', transaction.occurrence_id),
  };
}

export const scheduleResource = ({ interval_unit, interval_delay, start, end, days }: Schedule) => ({
  interval_unit,
  interval_delay,
  start: formatDay(start),
  end: end === null ? undefined : formatDay(end),
  days: days ?? undefined,
});

/** One whose first payment was also its last is still `ACTIVE` in its `created` event. */
const hasPaymentAhead = (recurringCharge: RecurringCharge) =>
  recurringCharge.status === 'ACTIVE' && nextAmount(recurringCharge) !== undefined;

export const recurringChargeResource = (account: Account, recurringCharge: RecurringCharge) => ({
  ...entity(account, 'recurring_charge', recurringCharge),
  status: recurringCharge.status,
  status_reason: recurringCharge.status_reason ?? undefined,
  account_id: accountIdFor(account, recurringCharge.method_type),
  method: recurringCharge.method ? methodResource(recurringCharge.method) : undefined,
  schedule: scheduleResource(recurringCharge.schedule),
  description: recurringCharge.description ?? undefined,
  amount: recurringCharge.amount,
  currency: CURRENCY,
  reference: recurringCharge.reference ?? undefined,
  max_occurrences: recurringCharge.max_occurrences ?? undefined,
  max_amount: recurringCharge.max_amount ?? undefined,
  total_occurrences: recurringCharge.total_occurrences,
  total_amount: BigInt(recurringCharge.total_amount),
  next_payment: hasPaymentAhead(recurringCharge) ? formatDay(recurringCharge.next_date) : undefined,
  data: recurringCharge.data ?? undefined,
});

/** @param charges Those of its attempts, oldest first. */
export const occurrenceResource = (account: Account, occurrence: Occurrence, charges: Transaction[]) => ({
  ...entity(account, 'occurrence', occurrence),
  recurring_charge_id: publicId(account, 'recurring_charge', occurrence.recurring_charge_id),
  amount: occurrence.amount,
  status: occurrence.status,
  due_date: formatDay(occurrence.due_date),
  attempts: occurrence.attempts,
  last_attempt: occurrence.last_attempt === null ? undefined : formatUtc(occurrence.last_attempt),
  transactions: charges.length > 0 ? charges.map((charge) => transactionResource(account, charge)) : undefined,
});
