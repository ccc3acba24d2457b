import type { Books } from '../../../accounts/books.js';
import { BillingError } from '../../../billing/errors.js';
import { nextExpiryNotice, type MethodType } from '../../../billing/payment-method.js';
import { savedMethodResource } from '../../../billing/resources.js';
import { savedMethods, type SavedMethod } from '../../../billing/tables.js';
import { definedIn } from '../../../values/collections.js';
import { notFound } from '../errors.js';
import * as f from '../fields.js';
import { pageFields, pageOf } from '../lists.js';
import { rowFor } from '../lookup.js';
import { fitToKeep, methodFromDetails } from '../methods/details.js';
import { bankFields, bankKinds, cardFields, cardKinds, labelFields } from '../methods/fields.js';
import { tokenIdKind } from '../methods/given.js';
import { findToken, spendToken } from '../methods/tokens.js';
import { REPLY_SCHEMAS } from '../reply-schemas.js';
import { route } from '../route.js';

const REQUIRED_DETAILS = { card: ['number', 'exp_month', 'exp_year'], bank: Object.keys(bankKinds) };

function routesFor(type: MethodType, name: 'Card' | 'Bank') {
  const reply = `Saved${name}` as const;
  const path = `/${type}s`;
  const savedFor = (books: Books, id: string) =>
    rowFor(books, { table: savedMethods, kind: 'saved_method', type: name }, id, (row) => row.method_type === type);
  const expiryFilters = { exp_month: f.optional(cardKinds.exp_month), exp_year: f.optional(cardKinds.exp_year) };

  return [
    route(
      {
        verb: 'post',
        path,
        summary: `Save a ${type}, from its details or from a token`,
        body: { token_id: f.optional(tokenIdKind), ...labelFields },
        alsoReads: type === 'card' ? cardFields : bankFields,
        needsOneOf: [['token_id'], REQUIRED_DETAILS[type]],
        reply,
      },
      async (books, { body: { token_id, reference, description }, sent }) => {
        const token = token_id === undefined ? undefined : await findToken(books, token_id);
        if (token_id !== undefined && !token) throw notFound('Token', token_id);
        const method = fitToKeep(token ? spendToken(books, token, '') : methodFromDetails(books, type, sent, ''));
        if (method.type !== type) throw new BillingError('incorrect_payment_type');
        const saved = books.insert(savedMethods, {
          created: books.now,
          modified: books.now,
          reference: reference ?? token?.reference ?? null,
          description: description ?? token?.description ?? null,
          method_type: type,
          method,
          expiry_notice_on: nextExpiryNotice(method, books.today),
        });
        return savedMethodResource(books.account, saved);
      },
    ),

    route(
      {
        verb: 'get',
        path,
        summary: `List saved ${type}s`,
        reply: `${reply}Page`,
        query: {
          reference: labelFields.reference,
          ...(type === 'card' && expiryFilters),
          ...pageFields,
        } as typeof expiryFilters & typeof pageFields & Pick<typeof labelFields, 'reference'>,
      },
      (books, { query: { reference, exp_month, exp_year, ...page } }) => {
        const expiresThen = ({ method }: SavedMethod) =>
          method.type === 'card' &&
          method.exp_month === (exp_month ?? method.exp_month) &&
          method.exp_year === (exp_year ?? method.exp_year);
        return pageOf(books, page, {
          table: savedMethods,
          filter: (rows) => rows.where(definedIn({ method_type: type, reference })),
          matches: (exp_month ?? exp_year) === undefined ? undefined : expiresThen,
          shape: REPLY_SCHEMAS[reply],
          sortedBySql: ['modified', 'reference', 'description'],
          show: (rows) => rows.map((row) => savedMethodResource(books.account, row)),
        });
      },
    ),

    route({ verb: 'get', path: `${path}/{id}`, summary: `Get a saved ${type}`, reply }, async (books, { params }) =>
      savedMethodResource(books.account, await savedFor(books, params.id)),
    ),

    route(
      { verb: 'delete', path: `${path}/{id}`, summary: `Delete a saved ${type}`, reply },
      async (books, { params }) => {
        const saved = await savedFor(books, params.id);
        books.remove(savedMethods, saved);
        return savedMethodResource(books.account, saved);
      },
    ),
  ];
}

export const savedMethodRoutes = [...routesFor('card', 'Card'), ...routesFor('bank', 'Bank')];
