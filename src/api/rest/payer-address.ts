import type { Books } from '../../accounts/books.js';
import { isPayerAllowed } from '../../billing/payer-country.js';
import { publicId } from '../../billing/public-id.js';
import { recordRefusal, type Attempt } from '../../billing/transactions.js';
import { restError, type RestError } from './errors.js';
import { PAYER_ADDRESS } from './route.js';

/** The reply to a payer whose country is refused. Like a decline it is returned, so that its transaction is stored. */
export async function countryRefusal(
  books: Books,
  address: string | undefined,
  attempt: Attempt,
): Promise<RestError | undefined> {
  if (!address || (await isPayerAllowed(books, address, attempt.method?.type ?? 'card', attempt.amount))) return;
  const { id } = recordRefusal(books, attempt, 'not_authorized_country_denied');
  const reason = `The country of ${PAYER_ADDRESS} is barred, or not allowed for this amount`;
  return restError('not_authorized', reason, publicId(books.account, 'transaction', id));
}
