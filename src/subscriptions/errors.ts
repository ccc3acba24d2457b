/** Every legacy error, with OpenGateway's text to the letter. */
export const ERROR_TEXTS = {
  1000: 'Invalid request.',
  1001: 'Unable to authenticate.',
  1002: 'Invalid request type.',
  1004: 'Required fields are missing for this request',
  1005: 'Gateway type is required.',
  1006: 'Invalid format passed.  Acceptable formats: xml, php, and json.',
  1007: 'Invalid country.',
  1008: 'Invalid email address',
  1009: 'Unspecified error in request.',
  1011: 'Invalid timezone.',
  1012: 'For USA and Canada addresses, a valid 2-letter state/province abbreviation is required.',
  2000: 'Client is not authorized to create new clients.',
  2002: 'Username is already in use.',
  2003: 'Password must be greater than 5 characters in length.',
  2004: 'Invalid client ID.',
  2006: 'Only administrators can create new Service Provider accounts.',
  2007: 'Invalid client_type.',
  3000: 'Invalid gateway ID for this client.',
  3001: 'Gateway ID is required.',
  3002: 'Client ID is required.',
  4000: 'Invalid customer ID.',
  4001: 'Invalid charge ID.',
  5000: 'A valid Recurring ID is required.',
  5002: 'End date cannot be in the past',
  5003: 'End date must be later than start date.',
  5004: 'A customer ID or cardholder name must be supplied.',
  5007: 'Dates must be valid and in YYYY-MM-DD format.',
  5008: 'Invalid credit card number',
  5009: 'Invalid amount.',
  5011: 'Invalid interval.',
  5016: 'Recurring billings cannot be updated for this gateway. You must either (a) cancel this existing subscription and create a new one or (b) go and update the recurring transaction at your merchant control panel.',
  5017: 'Gateway is disabled.',
  // No recording has the texts of 5018 and 5019, so these two are not to the letter.
  5018: 'This gateway requires customer information.',
  5019: "This gateway requires the customer's IP address.",
  5020: 'This gateway does not allow refunds via the API.',
  5022: 'This subscription is free - updating credit card details is futile.',
  5024: 'Only non-external gateways allow for a paid initial charge but free recurring charge.',
  5025: 'Subscriptions with a paid initial charge but free recurring charge must start immediately.',
  6000: 'A valid Charge ID is required.',
  6001: 'A valid Customer ID is required.',
  6002: 'A valid Recurring ID is required',
  6003: 'Nothing to update.',
  6006: 'A valid Plan ID is required.',
  7000: 'Invalid plan type.',
  7001: 'Invalid Plan ID.',
  7002: 'Invalid Free Trial amount.',
  7003: 'Invalid occurrences amount.',
  8000: 'Invalid Email Trigger.',
  8001: 'A valid Email ID is required.',
  8002: 'Email body must be encoded.',
} as const;

export type ErrorCode = keyof typeof ERROR_TEXTS;

/** Undoes the request that it is thrown in. */
export class LegacyError extends Error {
  /** @param reason Names the field and what is wrong with it. */
  constructor(
    readonly code: ErrorCode,
    reason: string,
  ) {
    super(reason);
  }
}
