import { z } from 'zod';
import type { Books } from '../../../accounts/books.js';
import { entity } from '../../../billing/resources.js';
import { tokens, type Token } from '../../../billing/tables.js';
import { field } from '../../http/field.js';
import { notFound } from '../errors.js';
import * as f from '../fields.js';
import { bankFields, cardFields, labelFields } from '../methods/fields.js';
import { methodTypeKind, savedMethodFor, tokenIdKind } from '../methods/given.js';
import { tokenFromDetails, tokenFromSaved } from '../methods/token-details.js';
import { TOKEN_LIFE_MS, findToken } from '../methods/tokens.js';
import { route } from '../route.js';

const detailFields = { type: f.optional(methodTypeKind), ...cardFields, ...bankFields, ...labelFields };

/** The router reads these, in place of a header and of a JSON reply. */
export const BROWSER_FIELDS = { public_key: z.string(), redirect_url: z.string() };

/** What a form may hold that is not `form_data`. */
export const TOKEN_PARAMETERS = [...Object.keys({ ...detailFields, ...BROWSER_FIELDS }), 'token_id'];

/** Any JSON value, kept as it came. */
const formData = field(
  {
    docs: () => ({
      anyOf: [
        { type: 'object', additionalProperties: true },
        { type: 'array', items: {} },
        { type: ['string', 'number', 'boolean'] },
      ],
    }),
  },
  (value) => value as Token['form_data'],
).optional();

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
      summary: 'Make a token that can be used once within five minutes, from details or from a saved method',
      isForBrowsers: true,
      reply: 'Token',
      body: { token_id: f.optional(tokenIdKind), form_data: formData },
      alsoReads: detailFields,
    },
    async (books, { body: { token_id, form_data = null }, sent }) => {
      const contents =
        token_id === undefined
          ? tokenFromDetails(books, sent)
          : tokenFromSaved(books, await savedMethodFor(books, token_id), sent);
      await books.removeWhere(tokens, (rows) => rows.where('created', '<=', books.now - TOKEN_LIFE_MS));
      const token = books.insert(tokens, { created: books.now, modified: books.now, ...contents, form_data });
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
