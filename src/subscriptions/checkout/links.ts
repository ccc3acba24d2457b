// The way to a checkout, and the ways back to the shop.
import { createHmac } from 'node:crypto';
import type { Account } from '../../accounts/account.js';
import type { Books } from '../../accounts/books.js';
import { digestOf, matchesDigest } from '../../accounts/keys.js';
import { isHttpUrl } from '../../values/text.js';
import { checkouts, type Checkout } from '../tables.js';

export const CHECKOUT_PATH = '/checkout';

/**
 * It is signed with the account's key, and is in no record. So a snapshot gives no token away, and a copy in another
 * account has tokens of its own.
 */
export function tokenOf(account: Account, { id, nonce }: Checkout): string {
  const subject = `EC-${account.id}-${id}`;
  return `${subject}-${createHmac('sha256', account.secret_key)
    .update(subject + nonce)
    .digest('base64url')
    .slice(0, 22)}`;
}

export const pathTo = (account: Account, checkout: Checkout): string =>
  `${CHECKOUT_PATH}?token=${tokenOf(account, checkout)}`;

export function idsIn(token: string): { accountId: number; checkoutId: number } | undefined {
  const [, account, checkout] = /^EC-(\d{1,10})-(\d{1,10})-/.exec(token) ?? [];
  return account === undefined ? undefined : { accountId: Number(account), checkoutId: Number(checkout) };
}

export async function findCheckout(books: Books, token: string): Promise<Checkout | undefined> {
  const checkout = await books.find(checkouts, idsIn(token)?.checkoutId);
  return checkout && matchesDigest(token, digestOf(tokenOf(books.account, checkout))) ? checkout : undefined;
}

/** As it was given, but for the characters that a header cannot hold. Only http and https are followed. */
const followable = (url: string) =>
  isHttpUrl(url) ? url.toWellFormed().replace(/[^!-~]+/g, encodeURIComponent) : undefined;

/** Where the buyer goes from a checkout that is over: `return_url` if it was approved, and `cancel_url` if not. */
export function wayBack(account: Account, checkout: Checkout): string | undefined {
  if (checkout.status === 'approved') return followable(checkout.return_url);
  const withToken = (url: string) => `${url}${url.includes('?') ? '&' : '?'}token=${tokenOf(account, checkout)}`;
  return followable(checkout.cancel_url)?.replace(/^[^#]*/, withToken);
}

/** A buyer who approves or gives up is sent there. One whose payment is refused stays on the page. */
export const redirectAfter = (account: Account, checkout: Checkout): string | undefined =>
  checkout.status === 'approved' || checkout.status === 'abandoned' ? wayBack(account, checkout) : undefined;
