// Making a token never fails on bad details. It tidies them, and their errors come when it is used.
import type { Books } from '../../../accounts/books.js';
import { cardTypeOf, mask, maskRoutingNumber, type MethodType } from '../../../billing/payment-method.js';
import { entity, methodResource } from '../../../billing/resources.js';
import { tokens, type Token } from '../../../billing/tables.js';
import { definedIn } from '../../../values/collections.js';
import { Refusal } from '../../http/field.js';
import { HIDDEN } from '../../http/mask.js';
import { fieldProblem, notFound } from '../errors.js';
import * as f from '../fields.js';
import { readDetails } from '../methods/details.js';
import { bankFields, cardFields, isCountry, labelFields, withoutSeparators } from '../methods/fields.js';
import { methodTypeKind } from '../methods/given.js';
import { TOKEN_LIFE_MS, findToken } from '../methods/tokens.js';
import { route } from '../route.js';

type Details = Record<string, string | undefined>;

const cutTo = (length: number) => (text: string) => [...text].slice(0, length).join('');
const ifNumeric = (text: string) => (/^\s*-?\d{1,9}\s*$/.test(text) ? text.trim() : undefined);

const TIDY: Record<string, (text: string) => string | undefined> = {
  name: cutTo(64),
  address1: cutTo(64),
  address2: cutTo(64),
  city: cutTo(64),
  cvv: cutTo(4),
  number: (text) => withoutSeparators(text).slice(0, 19),
  postal_code: (text) => text.replace(/[^a-z\d -]/gi, '').slice(0, 10),
  country: (text) => (isCountry(text) ? text : undefined),
  exp_month: ifNumeric,
  exp_year: ifNumeric,
  reference: cutTo(64),
  description: cutTo(64),
};

/** What a form may hold that is not `form_data`. */
export const TOKEN_PARAMETERS = [
  ...Object.keys({ ...cardFields, ...bankFields, ...labelFields }),
  'type',
  'public_key',
  'redirect_url',
];

function tidied(sent: Record<string, unknown>, fields: object): Details {
  const entries = Object.keys(fields).map((name) => {
    const text = f.asText(sent[name]);
    return [name, (text && (TIDY[name] ?? cutTo(256))(text)) || undefined];
  });
  return Object.fromEntries(entries) as Details;
}

function maskedDetails(
  type: MethodType,
  { number, routing_number, account_number, exp_month, exp_year, ...rest }: Details,
) {
  return definedIn({
    type,
    ...rest,
    number: number && mask(number),
    card_type: number && cardTypeOf(number),
    exp_month: exp_month && Number(exp_month),
    exp_year: exp_year && Number(exp_year),
    routing_number: routing_number && maskRoutingNumber(routing_number),
    account_number: account_number && mask(account_number),
  });
}

const tokenResource = (books: Books, token: Token) => ({
  ...entity(books.account, 'token', token),
  ...token.shown,
  reference: token.reference ?? undefined,
  description: token.description ?? undefined,
  form_data: token.form_data ?? undefined,
});

export const tokenRoutes = [
  route(
    {
      verb: 'post',
      path: '/tokens',
      summary: 'Make a token that can be used once within five minutes',
      isForBrowsers: true,
      reply: 'Token',
      body: { form_data: f.optional(f.freeObject('Form data')) },
      alsoReads: { type: f.optional(methodTypeKind), ...cardFields, ...bankFields, ...labelFields },
    },
    async (books, { body, sent }) => {
      const implied = sent.routing_number || sent.account_number ? 'bank' : 'card';
      const stated = f.isUnset(sent.type) ? implied : methodTypeKind.read(sent.type);
      const type = stated instanceof Refusal ? implied : stated;
      const details = tidied(sent, type === 'card' ? cardFields : bankFields);
      const { reference = null, description = null } = tidied(sent, labelFields);
      const result =
        stated instanceof Refusal ? [fieldProblem({ path: 'type', ...stated })] : readDetails(books, type, details);
      const method = Array.isArray(result) ? null : result;

      await books.removeWhere(tokens, (rows) => rows.where('created', '<=', books.now - TOKEN_LIFE_MS));
      const token = books.insert(tokens, {
        created: books.now,
        modified: books.now,
        reference,
        description,
        shown: { ...(method ? methodResource(method) : maskedDetails(type, details)), cvv: details.cvv && HIDDEN },
        method,
        problems: Array.isArray(result) ? result : [],
        form_data: body.form_data ?? null,
      });
      return tokenResource(books, token);
    },
  ),

  route(
    { verb: 'get', path: '/tokens/{id}', summary: 'Get a token that is still unused', reply: 'Token' },
    async (books, { params }) => {
      const token = await findToken(books, params.id);
      if (!token) throw notFound('Token', params.id);
      return tokenResource(books, token);
    },
  ),
];
