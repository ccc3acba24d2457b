// The settings of the merchant and its accounts, as a request gives them.
import { AVS_POLICIES, CVV_POLICIES, merchantProfile, splitList, type Merchant } from '../../billing/merchant.js';
import { CARD_TYPES } from '../../billing/payment-method.js';
import { MAX_TEXT_LENGTH, isHttpUrl } from '../../values/text.js';
import { field } from '../http/field.js';
import * as f from './fields.js';

const MAX_LIST_LENGTH = 2_000;

/** A setting may be set to an empty string. Absent or null, it keeps its value. */
const setting = <T>(kind: f.RestKind<T>) =>
  field(kind, (value) => (value == null ? undefined : kind.read(value))).optional();

const listOf = (label: string, isItem: (item: string) => boolean) =>
  setting(
    f.parsedText(label, { description: 'A comma-separated list' }, (list) =>
      list.length <= MAX_LIST_LENGTH && splitList(list).every(isItem) ? list.trim() : undefined,
    ),
  );

const urls = listOf('Events URL', (url) => isHttpUrl(url) && url.length <= MAX_TEXT_LENGTH);
const names = listOf('List', (item) => /^[\w*]+$/.test(item));
const text = setting(f.text('Value', MAX_TEXT_LENGTH));

export const profileFields = {
  ...(Object.fromEntries(merchantProfile.keyof().options.map((name) => [name, text])) as Record<
    keyof Merchant['profile'],
    typeof text
  >),
  test_events_urls: urls,
  live_events_urls: urls,
};

export const bankAccountFields = { name: text, required_payment_fields: names, transaction_allowed_countries: names };

const cvvPolicy = f.optional(f.oneOf('CVV policy', CVV_POLICIES));
const avsPolicy = f.optional(f.oneOf('AVS policy', AVS_POLICIES));
const flag = f.optional(f.boolean('Value'));

export const cardAccountFields = {
  ...bankAccountFields,
  accepted_card_types: listOf('Accepted card types', (item) => ['*', ...CARD_TYPES].includes(item)),
  cvv_policy: cvvPolicy,
  avs_policy: avsPolicy,
  ignore_avs_failure_if_cvv_match: flag,
  swipe_cvv_policy: cvvPolicy,
  swipe_avs_policy: avsPolicy,
  swipe_ignore_avs_failure_if_cvv_match: flag,
  swipe_required_payment_fields: names,
};
