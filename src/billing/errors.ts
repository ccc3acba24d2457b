/** Every reason for which the engine or the processor refuses, in the modern API's codes and words. */
const MESSAGES = {
  card_declined: 'Card declined',
  card_declined_insufficient_funds: 'Card declined due to insufficient funds',
  card_declined_limit_exceeded: 'Card declined because its limit is exceeded',
  card_declined_processing_error: 'Card declined due to a processing error',
  card_declined_hold: 'Card declined because it is on hold',
  card_type_not_accepted: 'Card type is not accepted',
  card_expired: 'Card is expired',
  card_cvv_incorrect: 'Card code is incorrect',
  card_avs_rejected: 'Billing address does not match the card',
  card_number_invalid: 'Card number is invalid',
  card_number_incorrect: 'Card number does not match the card type',
  ach_declined: 'Transaction was declined',
  ach_declined_hold: 'Transaction was declined',
  ach_declined_duplicate: 'Transaction was declined as a duplicate',
  ach_invalid_account_number: 'Account number is invalid',
  ach_invalid_routing_number: 'Routing number is invalid',
  ach_insufficient_funds: 'Transaction was declined due to insufficient funds',
  ach_account_not_found: 'Account was not found',
  ach_account_closed: 'Account is closed',
  ach_account_frozen: 'Account is frozen',
  ach_limit_exceeded: 'Transaction was declined due to limits exceeded',
  ach_processing_error: 'The bank could not process the transaction',
  no_payment_method: 'No payment method was given',
  payment_method_expired: 'The saved card is expired',
  incorrect_payment_type: 'The account does not take this type of payment method',
  unsupported_currency: 'The only supported currency is USD',
  currency_mismatch: "Specified currency does not match the transaction's currency",
  exceeds_authorized_amount: 'Amount to capture exceeds the authorized amount',
  refund_exceeds_transaction: 'Amount of refund exceeds remaining transaction balance',
  not_valid_for_transaction_status: 'The operation cannot be completed in the current status',
  unavailable_for_current_status: 'The operation is not available in the current status',
  unavailable_for_merchant_policy: 'The merchant is not allowed to use this operation',
  first_occurrence_due_immediately: 'The first payment would be due today; start later, or use a charge with recur',
  no_occurrences_for_schedule: 'The schedule has no payment from today on',
  update_results_in_no_occurrences: 'The update would leave no payment to collect',
} as const;

export type BillingCode = keyof typeof MESSAGES;

export const BILLING_CODES = Object.keys(MESSAGES) as [BillingCode, ...BillingCode[]];

export const messageFor = (code: BillingCode): string => MESSAGES[code];

/** Undoes the transaction that it is thrown in. A decline is not one: it is stored as a `FAILED` charge. */
export class BillingError extends Error {
  constructor(readonly code: BillingCode) {
    super(messageFor(code));
  }
}
