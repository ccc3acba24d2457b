import type { Books } from '../../../accounts/books.js';
import type { PaymentMethod } from '../../../billing/payment-method.js';
import { rowId } from '../../../billing/public-id.js';
import { tokens, type Token } from '../../../billing/tables.js';
import { MINUTE_MS } from '../../../values/day.js';
import { inContext } from '../errors.js';
import { unlessExpired } from './details.js';

export const TOKEN_LIFE_MS = 5 * MINUTE_MS;

export async function findToken(books: Books, id: string): Promise<Token | undefined> {
  const token = await books.find(tokens, rowId(books.account, 'token', id));
  return token && books.now - token.created < TOKEN_LIFE_MS ? token : undefined;
}

/** @param prefix What the contexts of its field errors begin with. */
export function spendToken(books: Books, token: Token, prefix: string): PaymentMethod {
  if (!token.method) throw inContext(prefix, token.problems);
  books.remove(tokens, token);
  return unlessExpired(books, token.method, 'card_expired');
}
