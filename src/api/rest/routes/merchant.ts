import type { z } from 'zod';
import type { Books } from '../../../accounts/books.js';
import { changeZone } from '../../../accounts/clock.js';
import { merchantOf, merchants, splitList, type Merchant } from '../../../billing/merchant.js';
import type { MethodType } from '../../../billing/payment-method.js';
import { CURRENCY, accountIdFor, entity } from '../../../billing/resources.js';
import { purge, type PurgeGroup } from '../../../runtime/purge.js';
import { storeChargeDays } from '../../../subscriptions/charge-type.js';
import { definedIn } from '../../../values/collections.js';
import { RestError, echo, fieldProblem, notFound } from '../errors.js';
import * as f from '../fields.js';
import { bankAccountFields, cardAccountFields, profileFields } from '../merchant-fields.js';
import { stateProblems } from '../methods/fields.js';
import { REQUIRABLE } from '../methods/required.js';
import { route, type Route } from '../route.js';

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

/** A state must fit the country, whichever of the two is sent. */
const checkState: Route['moreProblems'] = async (books, { sent: { state, country } }) => {
  if ((state ?? country) == null) return [];
  const { profile } = await merchantOf(books);
  return stateProblems({ state: state ?? profile.state, country: country ?? profile.country }).map(fieldProblem);
};

async function editAccount(books: Books, type: MethodType, changes: Record<string, unknown>): Promise<Merchant> {
  const account_name = (await merchantOf(books))[`${type}_account`].name;
  const merchant = await edit(books, `${type}_account`, changes);
  if ((changes.required_payment_fields ?? changes.cvv_policy) === undefined) return merchant;

  const names = splitList(merchant[`${type}_account`].required_payment_fields);
  const refusal = (code: string, field_name: string, message: string) =>
    new RestError([{ code, message, account_id: accountIdFor(books.account, type), account_name, field_name }]);
  const unknown = names.find((name) => !REQUIRABLE[type].some((known) => known === name));
  if (unknown !== undefined)
    throw refusal(
      'account_invalid_required_field',
      echo(unknown),
      `Required fields must be among ${REQUIRABLE[type].join(', ')}`,
    );
  if (type === 'card' && merchant.card_account.cvv_policy.startsWith('REQUIRE_MATCH') && !names.includes('cvv'))
    throw refusal('account_missing_required_field', 'cvv', 'The CVV policy needs cvv among the required fields');
  return merchant;
}

function accountRoutes(type: MethodType, path: string, fields: z.ZodRawShape) {
  const reply = type === 'card' ? 'MerchantAccount' : 'AchAccount';
  return (['get', 'put', 'patch'] as const).map((verb) =>
    route(
      {
        verb,
        path,
        summary: `${verb === 'get' ? 'Get' : 'Change'} the ${type} account`,
        body: verb === 'get' ? undefined : fields,
        reply,
      },
      async (books, { params, body }) => {
        if (params.id !== accountIdFor(books.account, type)) throw notFound('Account', params.id);
        return accountResource(
          books,
          await (verb === 'get' ? merchantOf(books) : editAccount(books, type, body)),
          type,
        );
      },
    ),
  );
}

export const merchantRoutes = [
  route(
    { verb: 'get', path: '/merchant', summary: 'Get the merchant and its accounts', reply: 'Merchant' },
    async (books) => merchantResource(books, await merchantOf(books)),
  ),
  ...(['put', 'patch'] as const).map((verb) =>
    route(
      {
        verb,
        path: '/merchant',
        summary: "Change the merchant's name, contacts, time zone or webhook URLs",
        body: profileFields,
        moreProblems: checkState,
        reply: 'Merchant',
      },
      async (books, { body: { timezone, ...profile } }) => {
        if (timezone !== undefined) {
          await storeChargeDays(books);
          changeZone(books.account, timezone);
        }
        return merchantResource(books, await edit(books, 'profile', profile));
      },
    ),
  ),
  ...accountRoutes('card', '/accounts/{id}', cardAccountFields),
  ...accountRoutes('bank', '/ach-accounts/{id}', bankAccountFields),
  route(
    {
      verb: 'post',
      path: '/merchant/purge-test-data',
      summary: 'Erase transactions, payment methods and recurring charges',
      body: {
        delete_transactions: f.optional(f.boolean('Delete transactions')),
        delete_payment_methods: f.optional(f.boolean('Delete payment methods')),
      },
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
