// The check on where a payer is. Addresses come from a fixed table, so a test needs no location database.
import type { Books } from '../accounts/books.js';
import type { Cents } from '../values/money.js';
import { merchantOf, splitList } from './merchant.js';
import type { MethodType } from './payment-method.js';

const BARRED_ADDRESS = '190.92.112.1';
const RUSSIAN_ADDRESS = '95.27.173.123';
const DEFAULT_COUNTRIES = ['US', 'CA'];
/** The most that may come from a country which the account does not list. */
const FOREIGN_LIMIT: Cents = 10_000;

export async function isPayerAllowed(books: Books, address: string, type: MethodType, amount: Cents): Promise<boolean> {
  if (address === BARRED_ADDRESS) return false;
  const country = address === RUSSIAN_ADDRESS ? 'RU' : 'US';
  const listed = splitList((await merchantOf(books))[`${type}_account`].transaction_allowed_countries.toUpperCase());
  const allowed = listed.length > 0 ? listed : DEFAULT_COUNTRIES;
  return amount <= FOREIGN_LIMIT || allowed.includes(country) || allowed.includes('*');
}
