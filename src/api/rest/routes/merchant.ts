import type { z } from 'zod';
import type { Books } from '../../../accounts/books.js';
import {
  AVS_POLICIES,
  CVV_POLICIES,
  merchantOf,
  merchantProfile,
  merchants,
  splitList,
  type Merchant,
} from '../../../billing/merchant.js';
import { CARD_TYPES, type MethodType } from '../../../billing/payment-method.js';
import { CURRENCY, accountIdFor, entity } from '../../../billing/resources.js';
import { purge, type PurgeGroup } from '../../../runtime/purge.js';
import { definedIn } from '../../../values/collections.js';
import { MAX_TEXT_LENGTH, isHttpUrl } from '../../../values/text.js';
import { field } from '../../http/field.js';
import { notFound } from '../errors.js';
import * as f from '../fields.js';
import { route } from '../route.js';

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

const profileFields = {
  ...(Object.fromEntries(merchantProfile.keyof().options.map((name) => [name, text])) as Record<
    keyof Merchant['profile'],
    typeof text
  >),
  test_events_urls: urls,
  live_events_urls: urls,
};

const bankAccountFields = { name: text, required_payment_fields: names, transaction_allowed_countries: names };

const cvvPolicy = f.optional(f.oneOf('CVV policy', CVV_POLICIES));
const avsPolicy = f.optional(f.oneOf('AVS policy', AVS_POLICIES));
const flag = f.optional(f.boolean('Value'));

const cardAccountFields = {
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

const ACCOUNT_CONSTANTS = {
  card: { currency: CURRENCY },
  bank: {
    routing_number: '******013',
    account_number: '******0000',
    account_type: 'CHECKING',
    bank_name: 'FIRST BANK OF TESTING',
  },
};

const accountResource = (books: Books, merchant: Merchant, type: MethodType) => ({
  ...entity(books.account, 'merchant', merchant),
  id: accountIdFor(books.account, type),
  status: 'ACTIVE',
  primary: true,
  ...ACCOUNT_CONSTANTS[type],
  ...merchant[`${type}_account`],
});

const merchantResource = (books: Books, merchant: Merchant) => ({
  ...entity(books.account, 'merchant', merchant),
  ...merchant.profile,
  address2: merchant.profile.address2 || undefined,
  public_key: books.account.public_key,
  timezone: books.account.time_zone,
  merchant_accounts: [accountResource(books, merchant, 'card')],
  ach_accounts: [accountResource(books, merchant, 'bank')],
});

async function edit(
  books: Books,
  part: 'profile' | 'card_account' | 'bank_account',
  changes: object,
): Promise<Merchant> {
  const merchant = await merchantOf(books);
  books.update(merchants, merchant, { [part]: { ...merchant[part], ...definedIn(changes) }, modified: books.now });
  return merchant;
}

function accountRoutes(type: MethodType, path: string, fields: z.ZodRawShape) {
  return (['get', 'put', 'patch'] as const).map((verb) =>
    route(
      {
        verb,
        path,
        summary: `${verb === 'get' ? 'Get' : 'Change'} the ${type} account`,
        body: verb === 'get' ? undefined : fields,
      },
      async (books, { params, body }) => {
        if (params.id !== accountIdFor(books.account, type))
          throw notFound(type === 'card' ? 'MerchantAccount' : 'AchAccount', params.id);
        return accountResource(
          books,
          await (verb === 'get' ? merchantOf(books) : edit(books, `${type}_account`, body)),
          type,
        );
      },
    ),
  );
}

export const merchantRoutes = [
  route({ verb: 'get', path: '/merchant', summary: 'Get the merchant and its accounts' }, async (books) =>
    merchantResource(books, await merchantOf(books)),
  ),
  ...(['put', 'patch'] as const).map((verb) =>
    route(
      { verb, path: '/merchant', summary: "Change the merchant's name, contacts or webhook URLs", body: profileFields },
      async (books, { body }) => merchantResource(books, await edit(books, 'profile', body)),
    ),
  ),
  ...accountRoutes('card', '/accounts/{id}', cardAccountFields),
  ...accountRoutes('bank', '/ach-accounts/{id}', bankAccountFields),
  route(
    {
      verb: 'post',
      path: '/merchant/purge-test-data',
      summary: 'Erase transactions, payment methods and recurring charges',
      body: { delete_transactions: flag, delete_payment_methods: flag },
      repliesEmpty: true,
    },
    async (books, { body: { delete_transactions, delete_payment_methods } }) => {
      const groups: PurgeGroup[] = [];
      if (delete_transactions) groups.push('transactions');
      if (delete_payment_methods) groups.push('paymentMethods');
      await purge(books, (delete_transactions ?? delete_payment_methods) === undefined ? undefined : groups);
      return {};
    },
  ),
];
