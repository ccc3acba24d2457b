import { z } from 'zod';
import type { Books } from '../accounts/books.js';
import { column, defineTable, type RowOf } from '../store/table.js';

export const CVV_POLICIES = ['DISABLED', 'OPTIONAL', 'REQUIRE_MATCH_LENIENT', 'REQUIRE_MATCH_STRICT'] as const;
export const AVS_POLICIES = [
  'DISABLED',
  'SUBMIT_IGNORE_RESULT',
  'ADDR_OR_POSTAL_CODE_LENIENT',
  'ADDR_OR_POSTAL_CODE_STRICT',
  'EXACT_ADDR_AND_POSTAL_CODE_LENIENT',
  'EXACT_ADDR_AND_POSTAL_CODE_STRICT',
  'ADDR_STRICT',
  'POSTAL_CODE_STRICT',
] as const;

const text = column.longText;

export const merchantProfile = z.strictObject({
  name: text,
  contact_name: text,
  contact_email: text,
  contact_phone: text,
  address1: text,
  address2: text,
  city: text,
  state: text,
  postal_code: text,
  country: text,
  api_allowed_ip_address_ranges: text,
  test_events_urls: text,
  live_events_urls: text,
});

export const bankAccount = z.strictObject({
  name: text,
  required_payment_fields: text,
  transaction_allowed_countries: text,
});

export const cardAccount = z.strictObject({
  ...bankAccount.shape,
  accepted_card_types: text,
  cvv_policy: z.enum(CVV_POLICIES),
  avs_policy: z.enum(AVS_POLICIES),
  ignore_avs_failure_if_cvv_match: column.flag,
  swipe_cvv_policy: z.enum(CVV_POLICIES),
  swipe_avs_policy: z.enum(AVS_POLICIES),
  swipe_ignore_avs_failure_if_cvv_match: column.flag,
  swipe_required_payment_fields: text,
});
export type CardAccount = z.output<typeof cardAccount>;

/** One row: the modern API's merchant, with its one card account and its one bank account. */
export const merchants = defineTable('merchants', {
  created: column.instant,
  modified: column.instant,
  profile: merchantProfile,
  card_account: cardAccount,
  bank_account: bankAccount,
});
export type Merchant = RowOf<typeof merchants>;

export const merchantOf = (books: Books): Promise<Merchant> => books.get(merchants, 1);

export const splitList = (list: string): string[] =>
  list
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);

export function openMerchant(books: Books): void {
  const anyAccount = { required_payment_fields: '', transaction_allowed_countries: '' };
  books.insert(merchants, {
    created: books.now,
    modified: books.now,
    profile: {
      name: books.account.name,
      contact_name: 'Test Merchant',
      contact_email: books.account.email,
      contact_phone: '512-555-0100',
      address1: '1 Test Street',
      address2: '',
      city: 'Austin',
      state: 'TX',
      postal_code: '78701',
      country: 'US',
      api_allowed_ip_address_ranges: '',
      test_events_urls: '',
      live_events_urls: '',
    },
    card_account: {
      name: 'Card account',
      ...anyAccount,
      accepted_card_types: '*',
      cvv_policy: 'OPTIONAL',
      avs_policy: 'ADDR_OR_POSTAL_CODE_LENIENT',
      ignore_avs_failure_if_cvv_match: false,
      swipe_cvv_policy: 'DISABLED',
      swipe_avs_policy: 'DISABLED',
      swipe_ignore_avs_failure_if_cvv_match: false,
      swipe_required_payment_fields: '',
    },
    bank_account: { name: 'Bank account', ...anyAccount },
  });
}
