import { z } from 'zod';
import { BILLING_CODES } from './errors.js';

/** What the processor does with a test number. It is stored in the number's place. */
export const behaviour = z.strictObject({
  decline: z.enum(BILLING_CODES).optional(),
  declines_when_scheduled: z.boolean().optional(),
  cvv: z.enum(['UNAVAILABLE', 'NOT_MATCHED']).optional(),
  avs: z.enum(['NO_MATCH', 'UNAVAILABLE', 'AVS_ERROR_INELIGIBLE', 'POSTAL_CODE', 'ADDRESS']).optional(),
});
export type Behaviour = z.output<typeof behaviour>;

export const TEST_CARDS = new Map<string, Behaviour>([
  ['0000000000000000', { decline: 'card_declined' }],
  ['4000000000000002', { decline: 'card_declined' }],
  ['4000000000000044', { decline: 'card_declined_insufficient_funds' }],
  ['4000000000000051', { decline: 'card_declined_limit_exceeded' }],
  ['4000000000000069', { decline: 'card_expired' }],
  ['4000000000000119', { decline: 'card_declined_processing_error' }],
  ['4000000000000127', { decline: 'card_declined_hold' }],
  ['4000000000000135', { decline: 'card_type_not_accepted' }],
  ['4000000000000341', { declines_when_scheduled: true }],
  ['4000000000000077', { cvv: 'UNAVAILABLE' }],
  ['4000000000000101', { cvv: 'NOT_MATCHED' }],
  ['4000000000000010', { avs: 'NO_MATCH' }],
  ['4000000000000085', { avs: 'UNAVAILABLE' }],
  ['4000000000000093', { avs: 'AVS_ERROR_INELIGIBLE' }],
  ['4000000000000028', { avs: 'POSTAL_CODE' }],
  ['4000000000000036', { avs: 'ADDRESS' }],
]);

/** By routing number and account number. */
export const TEST_BANK_ACCOUNTS = new Map<string, Behaviour>([
  ['000000013 1000000001', { decline: 'ach_declined' }],
  ['000000013 1000000002', { decline: 'ach_declined_hold' }],
  ['000000013 1000000003', { decline: 'ach_declined_duplicate' }],
  ['000000013 1000000004', { decline: 'ach_invalid_account_number' }],
  ['000000013 1000000005', { decline: 'ach_insufficient_funds' }],
  ['000000013 1000000006', { decline: 'ach_account_not_found' }],
  ['000000013 1000000007', { decline: 'ach_account_closed' }],
  ['000000013 1000000008', { decline: 'ach_account_frozen' }],
  ['000000013 1000000009', { decline: 'ach_limit_exceeded' }],
  ['000000013 1000000010', { decline: 'ach_processing_error' }],
]);

export const BANK_NAMES = new Map([
  ['000000013', 'FIRST BANK OF TESTING'],
  ['000000000', 'TEST FEDERAL CREDIT UNION'],
]);

export function passesLuhn(number: string): boolean {
  const digits = [...number].reverse().map((digit, place) => Number(digit) * (place % 2 === 0 ? 1 : 2));
  return digits.reduce((sum, digit) => sum + (digit > 9 ? digit - 9 : digit), 0) % 10 === 0;
}

export function isRoutingNumber(number: string): boolean {
  const weighted = [...number].map((digit, place) => Number(digit) * ([3, 7, 1][place % 3] ?? 0));
  return weighted.reduce((sum, value) => sum + value, 0) % 10 === 0;
}
