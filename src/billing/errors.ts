// Every reason for which the engine or the processor refuses, in the modern API's codes and words.

/** What the processor may answer to a charge. */
const DECLINES = {
  card_declined: 'Card declined',
  card_declined_insufficient_funds: 'Card declined due to insufficient funds',
  card_declined_limit_exceeded: 'Card declined because its limit is exceeded',
  card_declined_processing_error: 'Card declined due to a processing error',
  card_declined_hold: 'Card declined because it is on hold',
  card_declined_refer_to_issuer: 'Card declined; the payer should contact its issuer',
  card_declined_no_account: 'Card declined because its account does not exist',
  card_processing_error: 'The card could not be processed',
  card_processor_not_available: 'The card processor is not available',
  card_type_not_accepted: 'Card type is not accepted',
  card_expired: 'Card is expired',
  card_cvv_incorrect: 'Card code is incorrect',
  card_avs_rejected: 'Billing address does not match the card',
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
  ach_processor_not_available: 'The bank processor is not available',
  ach_invalid_merchant_configuration: "The merchant's bank account is not set up correctly",
};

/** Why an approved charge may yet fail. */
const SETTLEMENT_FAILURES = {
  settlement_failed: 'The transaction failed to settle',
  ach_authorization_revoked: 'The payer revoked the authorization',
  ach_not_authorized: 'The payer did not authorize the payment',
  ach_payment_refused: 'The payer refused the payment',
  ach_payment_stopped: 'The payer stopped the payment',
};

const MESSAGES = {
  ...DECLINES,
  ...SETTLEMENT_FAILURES,
  ach_deferred_refund_rejected_charge_failed: 'The refund was rejected because its charge failed',
  not_authorized_country_denied: "The payer's country is not allowed",
  card_number_invalid: 'Card number is invalid',
  card_number_incorrect: 'Card number does not match the card type',
  signature_required: 'A gratuity needs a signature',
  no_payment_method: 'No payment method was specified',
  payment_method_expired: 'Payment method expired',
  incorrect_payment_type: 'Payment method type not supported by the target account',
  unsupported_currency: 'The only supported currency is USD',
  currency_mismatch: "Specified currency does not match the transaction's currency",
  exceeds_authorized_amount: 'Amount to capture exceeds the authorized amount',
  refund_exceeds_transaction: 'Amount of refund exceeds remaining transaction balance',
  not_valid_for_transaction_status: 'The operation cannot be completed in the current status',
  unavailable_for_current_status: 'The current status of the entity does not allow the requested operation',
  unavailable_for_merchant_policy: 'The operation is unavailable due to the current merchant policy',
  first_occurrence_due_immediately: 'The first payment would be due today; start later, or use a charge with recur',
  no_occurrences_for_schedule: 'The schedule has no payment from today on',
  update_results_in_no_occurrences: 'The update would leave no payment to collect',
} as const;

export type BillingCode = keyof typeof MESSAGES;

const codesOf = <Code extends string>(messages: Record<Code, string>) => Object.keys(messages) as [Code, ...Code[]];

export const BILLING_CODES = codesOf(MESSAGES);

/** The kinds of fault that take a `code`, and the codes that each takes. */
export const FAULT_CODES = { decline: codesOf(DECLINES), failed_settlement: codesOf(SETTLEMENT_FAILURES) };

export const messageFor = (code: BillingCode): string => MESSAGES[code];

/** Undoes the transaction that it is thrown in. A decline is not one: it is stored as a `FAILED` charge. */
export class BillingError extends Error {
  constructor(
    readonly code: BillingCode,
    message = messageFor(code),
  ) {
    super(message);
  }
}
