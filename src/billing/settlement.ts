import type { Books } from '../accounts/books.js';
import { dailyJob } from '../accounts/daily-job.js';
import { takeFailure } from './ask-processor.js';
import type { BillingCode } from './errors.js';
import { recurringCharges, transactions, type Transaction } from './tables.js';
import { change, undoRefund } from './transactions.js';

const end = (books: Books, transaction: Transaction, status: Transaction['status'], failure_code?: BillingCode) =>
  change(books, transaction, { status, failure_code, settle_on: null });

function settleCharge(books: Books, charge: Transaction): void {
  if (!charge.auto_capture) return end(books, charge, 'VOIDED');
  const recurringCharge = books.loadedIfAny(recurringCharges, charge.recurring_charge_id);
  const paying = { recurringCharge, reference: charge.reference };
  const failure = takeFailure(books, 'failed_settlement', paying, 'settlement_failed');
  end(books, charge, failure ? 'FAILED' : 'COMPLETED', failure);
}

/** Its charge is older, and so has been dealt with. */
function settleRefund(books: Books, refund: Transaction, charge: Transaction): void {
  const isDeferred = refund.status === 'PENDING';
  if (charge.status === 'FAILED') {
    end(books, refund, 'FAILED', isDeferred ? 'ach_deferred_refund_rejected_charge_failed' : 'settlement_failed');
    undoRefund(books, charge, refund);
  } else if (isDeferred) change(books, refund, { status: 'AUTHORIZED', settle_on: books.tomorrow });
  else end(books, refund, 'COMPLETED');
}

export const settlementJob = dailyJob(transactions, 'settle_on', async (books, due) => {
  await books.preload(
    transactions,
    due.map(({ charge_id }) => charge_id),
  );
  // Only a fault needs to know whose payment it is.
  if (books.account.faults.length > 0)
    await books.preload(
      recurringCharges,
      due.map((row) => row.recurring_charge_id),
    );
  for (const transaction of due) {
    const charge = books.loadedIfAny(transactions, transaction.charge_id);
    if (charge) settleRefund(books, transaction, charge);
    else settleCharge(books, transaction);
  }
});
