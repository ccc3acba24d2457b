// Puts a payment to the test processor, with the account's own policy and faults.
import type { Books } from '../accounts/books.js';
import { takeFault } from '../accounts/faults.js';
import { FAULT_CODES, type BillingCode } from './errors.js';
import { merchantOf } from './merchant.js';
import type { PaymentMethod } from './payment-method.js';
import { judge, verdictOf, type Verdict } from './processor.js';
import { publicId } from './public-id.js';
import type { RecurringCharge } from './tables.js';

interface Paying {
  recurringCharge?: RecurringCharge;
  reference?: string | null;
}

/** Uses up a fault that bears on the payment, if there is one, and gives the code that it fails with. */
export function takeFailure(
  { account, methods }: Books,
  kind: keyof typeof FAULT_CODES,
  { recurringCharge, reference }: Paying,
  usualCode: BillingCode,
): BillingCode | undefined {
  if (account.faults.length === 0) return undefined;
  const modernId = recurringCharge && publicId(account, 'recurring_charge', recurringCharge.id);
  const fault = takeFault(account, kind, { methods, recurringIds: [reference, recurringCharge?.reference, modernId] });
  return fault && (FAULT_CODES[kind].find((code) => code === fault.code) ?? usualCode);
}

/** Asks the test processor, unless a `decline` fault answers first. It stores nothing but the fault's use. */
export async function askProcessor(books: Books, method: PaymentMethod | null, paying: Paying = {}): Promise<Verdict> {
  const failure = takeFailure(books, 'decline', paying, method?.type === 'bank' ? 'ach_declined' : 'card_declined');
  if (failure) return verdictOf(failure);
  const policy = (await merchantOf(books)).card_account;
  return judge(method, { today: books.today, policy, isScheduled: !!paying.recurringCharge });
}
