import type { Books } from '../accounts/books.js';
import { dailyJob } from '../accounts/daily-job.js';
import { takeFault } from '../accounts/faults.js';
import { addDays } from '../values/day.js';
import type { Cents } from '../values/money.js';
import { BillingError } from './errors.js';
import { raiseTransaction } from './events.js';
import { merchantOf } from './merchant.js';
import type { PaymentMethod } from './payment-method.js';
import { judge, verdictOf, type Verdict } from './processor.js';
import { publicId } from './public-id.js';
import { transactions, type RecurringCharge, type Transaction } from './tables.js';

const HOLD_DAYS = 7;

export type Payment = Pick<Transaction, 'amount' | 'method'> &
  Partial<
    Pick<Transaction, 'auto_capture' | 'reference' | 'data' | 'recurring_charge_id' | 'occurrence_id' | 'attempt'>
  >;

/** Asks the test processor, unless a `decline` fault answers first. It stores nothing but the fault's use. */
export async function askProcessor(
  books: Books,
  method: PaymentMethod | null,
  paying?: { recurringCharge?: RecurringCharge; reference?: string },
): Promise<Verdict> {
  const { account } = books;
  const recurringCharge = paying?.recurringCharge;
  if (account.faults.length > 0) {
    const modernId = recurringCharge && publicId(account, 'recurring_charge', recurringCharge.id);
    const occasion = {
      methods: books.methods,
      recurringIds: [paying?.reference, recurringCharge?.reference, modernId],
    };
    if (takeFault(account, 'decline', occasion))
      return verdictOf(method?.type === 'bank' ? 'ach_declined' : 'card_declined');
  }
  const policy = (await merchantOf(books)).card_account;
  return judge(method, { today: books.today, policy, isScheduled: !!recurringCharge });
}

export const newTransaction = (books: Books, payment: Payment): Omit<Transaction, 'id'> => ({
  created: books.now,
  modified: books.now,
  type: 'CHARGE',
  status: 'COMPLETED',
  method_type: payment.method?.type ?? 'card',
  method: payment.method,
  amount: payment.amount,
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

function change(books: Books, transaction: Transaction, changes: Partial<Transaction>): void {
  const { status } = transaction;
  books.update(transactions, transaction, { ...changes, modified: books.now });
  raiseTransaction(
    books,
    transaction.status === status ? 'updated' : EVENT_FOR_STATUS[transaction.status],
    transaction,
  );
}

/** Stores a charge with the processor's verdict. With none, it is money that changed hands elsewhere, or no money. */
export function recordCharge(books: Books, payment: Payment, verdict: Verdict | undefined): Transaction {
  const charge = Object.assign(newTransaction(books, payment), verdict);
  if (verdict?.failure_code) charge.status = 'FAILED';
  else if (verdict) {
    charge.status = 'AUTHORIZED';
    charge.approved = true;
    charge.settle_on = addDays(books.today, charge.auto_capture ? 1 : HOLD_DAYS);
  }
  return insert(books, charge);
}

function requireState(isRight: boolean): void {
  if (!isRight) throw new BillingError('not_valid_for_transaction_status');
}

export function capture(
  books: Books,
  charge: Transaction,
  { amount, reference, isDeferred }: { amount: Cents; reference?: string; isDeferred: boolean },
): void {
  requireState(charge.type === 'CHARGE' && charge.status === 'AUTHORIZED' && charge.method_type === 'card');
  if (amount > charge.amount) throw new BillingError('exceeds_authorized_amount');
  if (amount < charge.amount_refunded) throw new BillingError('refund_exceeds_transaction');
  const timing = isDeferred
    ? { auto_capture: true, settle_on: books.tomorrow }
    : { status: 'COMPLETED' as const, captured_by_hand: true, settle_on: null };
  change(books, charge, { amount, capture_reference: reference, ...timing });
}

export async function voidTransaction(books: Books, transaction: Transaction, reference?: string): Promise<void> {
  requireState(['AUTHORIZED', 'PENDING'].includes(transaction.status) && transaction.amount_refunded === 0);
  change(books, transaction, { status: 'VOIDED', void_reference: reference, settle_on: null });
  const charge = await books.find(transactions, transaction.charge_id);
  if (charge) change(books, charge, { amount_refunded: charge.amount_refunded - transaction.amount });
}

export const isRefundable = ({ type, status, auto_capture }: Transaction): boolean =>
  type === 'CHARGE' && (status === 'COMPLETED' || (status === 'AUTHORIZED' && auto_capture));

/** Whether a charge is voided, or refunded in full. */
export const isGivenBack = ({ status, amount, amount_refunded }: Transaction): boolean =>
  status === 'VOIDED' || (amount > 0 && amount_refunded >= amount);

export function refund(
  books: Books,
  charge: Transaction,
  details: Pick<Payment, 'amount' | 'reference' | 'data'>,
): Transaction {
  requireState(isRefundable(charge));
  if (details.amount > charge.amount - charge.amount_refunded) throw new BillingError('refund_exceeds_transaction');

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

export const settlementJob = dailyJob(transactions, 'settle_on', (books, due) => {
  for (const transaction of due) {
    // A pending refund's charge is older, so it has just settled.
    if (transaction.status === 'PENDING')
      change(books, transaction, { status: 'AUTHORIZED', settle_on: books.tomorrow });
    else change(books, transaction, { status: transaction.auto_capture ? 'COMPLETED' : 'VOIDED', settle_on: null });
  }
});
