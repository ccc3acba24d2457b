import type { Books } from '../accounts/books.js';
import { merged } from '../values/collections.js';
import { addDays } from '../values/day.js';
import type { Cents } from '../values/money.js';
import { BillingError, type BillingCode } from './errors.js';
import { raiseTransaction } from './events.js';
import type { Verdict } from './processor.js';
import { signatures, transactions, type Signature, type Transaction } from './tables.js';

const HOLD_DAYS = 7;

export type Payment = Pick<Transaction, 'amount' | 'method'> &
  Partial<
    Pick<Transaction, 'auto_capture' | 'reference' | 'data' | 'recurring_charge_id' | 'occurrence_id' | 'attempt'>
  >;

export interface Signing {
  signature?: Omit<Signature, 'id'>;
  gratuity?: Cents;
}

export const newTransaction = (books: Books, payment: Payment): Omit<Transaction, 'id'> => ({
  created: books.now,
  modified: books.now,
  type: 'CHARGE',
  status: 'COMPLETED',
  method_type: payment.method?.type ?? 'card',
  method: payment.method,
  amount: payment.amount,
  gratuity: null,
  signature_id: null,
  amount_refunded: 0,
  auto_capture: payment.auto_capture ?? true,
  approved: false,
  captured_by_hand: false,
  failure_code: null,
  cvv_result: null,
  avs_result: null,
  reference: payment.reference ?? null,
  capture_reference: null,
  void_reference: null,
  data: payment.data ?? null,
  charge_id: null,
  recurring_charge_id: payment.recurring_charge_id ?? null,
  occurrence_id: payment.occurrence_id ?? null,
  attempt: payment.attempt ?? null,
  settle_on: null,
});

const EVENT_FOR_STATUS = {
  PENDING: 'pending_parent_settlement',
  AUTHORIZED: 'authorized',
  COMPLETED: 'completed',
  VOIDED: 'voided',
  FAILED: 'failed',
} as const;

function insert(books: Books, values: Omit<Transaction, 'id'>): Transaction {
  const transaction = books.insert(transactions, values);
  raiseTransaction(books, 'created', transaction);
  raiseTransaction(books, EVENT_FOR_STATUS[transaction.status], transaction);
  return transaction;
}

export function change(books: Books, transaction: Transaction, changes: Partial<Transaction>): void {
  const { status } = transaction;
  books.update(transactions, transaction, merged(changes, { modified: books.now }));
  raiseTransaction(
    books,
    transaction.status === status ? 'updated' : EVENT_FOR_STATUS[transaction.status],
    transaction,
  );
}

const storeSignature = (books: Books, { signature }: Signing) =>
  signature && books.insert(signatures, { ...signature }).id;

/** Stores a charge with the processor's verdict. With none, it is money that changed hands elsewhere, or no money. */
export function recordCharge(books: Books, payment: Payment & Signing, verdict: Verdict | undefined): Transaction {
  const charge = Object.assign(newTransaction(books, payment), verdict);
  if (verdict?.failure_code) charge.status = 'FAILED';
  else if (verdict) {
    charge.status = 'AUTHORIZED';
    charge.approved = true;
    charge.settle_on = addDays(books.today, charge.auto_capture ? 1 : HOLD_DAYS);
    charge.signature_id = storeSignature(books, payment) ?? null;
    charge.gratuity = payment.gratuity ?? null;
  }
  return insert(books, charge);
}

export type Attempt = Payment & Partial<Pick<Transaction, 'type' | 'charge_id'>>;

/** Stores a request that the gateway itself turned away, as a transaction that failed and changes no other. */
export const recordRefusal = (books: Books, attempt: Attempt, failure_code: BillingCode): Transaction =>
  insert(books, {
    ...newTransaction(books, attempt),
    type: attempt.type ?? 'CHARGE',
    charge_id: attempt.charge_id ?? null,
    status: 'FAILED',
    failure_code,
  });

/** What the payer pays, and so the most that can be refunded. */
export const totalOf = ({ amount, gratuity }: Pick<Transaction, 'amount' | 'gratuity'>): Cents =>
  amount + (gratuity ?? 0);

function requireState(isRight: boolean): void {
  if (!isRight) throw new BillingError('not_valid_for_transaction_status');
}

export function capture(
  books: Books,
  charge: Transaction,
  { amount, reference, isDeferred, ...signing }: { amount: Cents; reference?: string; isDeferred: boolean } & Signing,
): void {
  requireState(charge.type === 'CHARGE' && charge.status === 'AUTHORIZED' && charge.method_type === 'card');
  requireState(!signing.signature || charge.signature_id === null);
  if (amount > charge.amount) throw new BillingError('exceeds_authorized_amount');
  // A gratuity is taken with its signature, so the vendor drops the 0 of an unsigned capture.
  const gratuity = (signing.signature && signing.gratuity) ?? charge.gratuity;
  if (totalOf({ amount, gratuity }) < charge.amount_refunded) throw new BillingError('refund_exceeds_transaction');
  const timing = isDeferred
    ? { auto_capture: true, settle_on: books.tomorrow }
    : { status: 'COMPLETED' as const, captured_by_hand: true, settle_on: null };
  const signature_id = storeSignature(books, signing);
  change(books, charge, { amount, gratuity, signature_id, capture_reference: reference, ...timing });
}

export function sign(books: Books, charge: Transaction, signing: Signing): void {
  const { type, status, signature_id } = charge;
  requireState(type === 'CHARGE' && signature_id === null);
  requireState(status === 'AUTHORIZED' || (status === 'COMPLETED' && !signing.gratuity));
  change(books, charge, { signature_id: storeSignature(books, signing), gratuity: signing.gratuity });
}

/** A refund that is voided or has failed gives nothing back. */
export function undoRefund(books: Books, charge: Transaction, { amount }: Transaction): void {
  change(books, charge, { amount_refunded: charge.amount_refunded - amount });
}

export async function voidTransaction(books: Books, transaction: Transaction, reference?: string): Promise<void> {
  requireState(['AUTHORIZED', 'PENDING'].includes(transaction.status) && transaction.amount_refunded === 0);
  change(books, transaction, { status: 'VOIDED', void_reference: reference, settle_on: null });
  const charge = await books.find(transactions, transaction.charge_id);
  if (charge) undoRefund(books, charge, transaction);
}

export const isRefundable = ({ type, status, auto_capture }: Transaction): boolean =>
  type === 'CHARGE' && (status === 'COMPLETED' || (status === 'AUTHORIZED' && auto_capture));

/** Whether a charge is voided, or refunded in full. */
export const isGivenBack = (charge: Transaction): boolean =>
  charge.status === 'VOIDED' || (charge.amount_refunded > 0 && charge.amount_refunded >= totalOf(charge));

export function refund(
  books: Books,
  charge: Transaction,
  details: Pick<Payment, 'amount' | 'reference' | 'data'>,
): Transaction {
  requireState(isRefundable(charge));
  if (details.amount > totalOf(charge) - charge.amount_refunded) throw new BillingError('refund_exceeds_transaction');

  const awaitsSettlement = charge.method_type === 'bank' && charge.status === 'AUTHORIZED';
  const status = charge.captured_by_hand ? 'COMPLETED' : awaitsSettlement ? 'PENDING' : 'AUTHORIZED';
  const created = insert(books, {
    ...newTransaction(books, { ...details, method: charge.method }),
    type: 'REFUND',
    status,
    charge_id: charge.id,
    settle_on: status === 'COMPLETED' ? null : books.tomorrow,
  });
  change(books, charge, { amount_refunded: charge.amount_refunded + details.amount });
  return created;
}
