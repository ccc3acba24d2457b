/** Every `response_code` with its text. */
export const RESPONSE_TEXTS = {
  '00': 'Connection Successful.',
  1: 'Transaction approved.',
  2: 'Transaction declined',
  50: 'Transaction refunded.',
  51: 'Transaction could not be refunded.',
  100: 'Subscription created.',
  101: 'Subscription cancelled.',
  102: 'Subscription updated.',
  103: 'Subscription plan updated.  Changes will appear upon next charge.',
  104: 'Subscription credit card updated successfully.',
  105: 'Subscription credit card details could not be updated.',
  200: 'Customer created.',
  201: 'Customer updated.',
  202: 'Customer deleted.',
  400: 'Gateway created.',
  401: 'Gateway updated.',
  402: 'Gateway deleted.',
  403: 'Default gateway set.',
  500: 'Plan created.',
  501: 'Plan updated.',
  502: 'Plan deleted.',
  600: 'Email created.',
  601: 'Email updated.',
  602: 'Email deleted.',
} as const;

export const outcome = (code: keyof typeof RESPONSE_TEXTS) => ({
  response_code: code,
  response_text: RESPONSE_TEXTS[code],
});
