// The settings of the merchant and its accounts, as a request gives them.
import { z } from 'zod';
import { AVS_POLICIES, CVV_POLICIES, merchantProfile, splitList, type Merchant } from '../../billing/merchant.js';
import { CARD_TYPES } from '../../billing/payment-method.js';
import { isTimeZone } from '../../values/instant.js';
import { MAX_TEXT_LENGTH, isHttpUrl, isLongerThan } from '../../values/text.js';
import { field } from '../http/field.js';
import * as f from './fields.js';
import { payerKinds } from './methods/fields.js';

const MAX_LIST_LENGTH = 2_000;
const MAX_URLS_LENGTH = 1_024;

/** A setting may be set to an empty string. Absent or null, it keeps its value. */
const setting = <T>(kind: f.RestKind<T>) =>
  field(kind, (value) => (value == null ? undefined : kind.read(value))).optional();

const listOf = (label: string, isItem: (item: string) => boolean, maxLength = MAX_LIST_LENGTH) =>
  setting(
    f.parsedText(label, { description: 'A comma-separated list', maxLength }, (list) => {
      if (isLongerThan(list, maxLength)) return f.invalidLength(label);
      return splitList(list).every(isItem) ? list.trim() : undefined;
    }),
  );

/** Blank, or what a card would accept. */
const likePayer = (kind: f.RestKind<string>) =>
  setting({ ...kind, read: (value) => (f.isUnset(value) ? '' : kind.read(value)) });

const cidrRange = z.union([z.cidrv4(), z.cidrv6()]);

const urls = listOf('Events URL', isHttpUrl, MAX_URLS_LENGTH);
const names = listOf('List', (item) => /^[\w*]+$/.test(item));
const text = setting(f.text('Value', MAX_TEXT_LENGTH));

export const profileFields = {
  ...(Object.fromEntries(merchantProfile.keyof().options.map((name) => [name, text])) as Record<
    keyof Merchant['profile'],
    typeof text
  >),
  state: likePayer(payerKinds.state),
  postal_code: likePayer(payerKinds.postal_code),
  country: likePayer(payerKinds.country),
  timezone: f.optional(
    f.parsedText('Time zone', { description: 'An IANA name' }, (name) => (isTimeZone(name) ? name : undefined)),
  ),
  api_allowed_ip_address_ranges: listOf('IP address ranges', (range) => cidrRange.safeParse(range).success),
  test_events_urls: urls,
  live_events_urls: urls,
};

export const bankAccountFields = {
  name: text,
  // The route checks the names, since a wrong one has a code of its own.
  required_payment_fields: listOf('Required payment fields', () => true),
  transaction_allowed_countries: names,
};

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
