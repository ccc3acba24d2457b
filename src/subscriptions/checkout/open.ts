import { randomBytes } from 'node:crypto';
import type { Books } from '../../accounts/books.js';
import { isLongerThan } from '../../values/text.js';
import { LegacyError } from '../errors.js';
import { checkouts, type Checkout, type Subscription } from '../tables.js';
import type { ChargeRequest } from '../way-to-pay.js';

/** A URL goes into a `Location` header, and proxies limit those. */
const MAX_URL_LENGTH = 2000;

function urlIn(request: ChargeRequest, name: 'return_url' | 'cancel_url'): string {
  const url = request[name] ?? '';
  if (isLongerThan(url, MAX_URL_LENGTH)) {
    throw new LegacyError(1000, `${name} is longer than the limit of ${MAX_URL_LENGTH} characters.`);
  }
  return url;
}

type Subject = Pick<Checkout, 'amount'> & ({ charge_id: number } | { subscription_id: number });

export const openCheckout = (books: Books, request: ChargeRequest, subject: Subject): Checkout =>
  books.insert(checkouts, {
    created: books.now,
    nonce: randomBytes(16).toString('hex'),
    status: 'waiting',
    charge_id: null,
    subscription_id: null,
    ...subject,
    return_url: urlIn(request, 'return_url'),
    cancel_url: urlIn(request, 'cancel_url'),
  });

/** A subscription that is cancelled before its buyer answers must not come to life afterwards. */
export async function withdrawCheckout(books: Books, { id }: Subscription): Promise<void> {
  for (const checkout of await books.findBy(checkouts, 'subscription_id', [id])) {
    if (checkout.status === 'waiting') books.update(checkouts, checkout, { status: 'withdrawn' });
  }
}
