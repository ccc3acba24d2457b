// The buyer's side of a checkout. It needs no admin token: the token in its URL admits to one checkout and no more.
import { Router, type Request, type Response } from 'express';
import type { Books } from '../../accounts/books.js';
import type { Runtime } from '../../runtime/runtime.js';
import { ANSWERS, answerCheckout, type Answer } from '../../subscriptions/checkout/answer.js';
import { CHECKOUT_PATH, findCheckout, idsIn, redirectAfter } from '../../subscriptions/checkout/links.js';
import { purchaseOf } from '../../subscriptions/checkout/purchase.js';
import { send, type Reply } from '../http/exchange.js';
import { checkoutPage, messagePage } from './page.js';

const HEADERS = {
  'Content-Type': 'text/html; charset=utf-8',
  'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'",
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
};

const pageReply = (status: number, body: string): Reply => ({ status, headers: HEADERS, body });

const NOT_FOUND = pageReply(
  404,
  messagePage('No such checkout', 'The link is incomplete, or its account has been reset or deleted since.'),
);
const BAD_ANSWER = pageReply(400, messagePage('No such answer', `buyer must be one of ${ANSWERS.join(', ')}.`));

async function visit(books: Books, token: string, answer?: Answer): Promise<Reply> {
  const checkout = await findCheckout(books, token);
  if (!checkout) return NOT_FOUND;
  const purchase = await purchaseOf(books, checkout);
  const isAnswered = answer !== undefined && (await answerCheckout(books, purchase, answer)) === undefined;
  const location = isAnswered ? redirectAfter(books.account, checkout) : undefined;
  if (location) return { status: 302, headers: { ...HEADERS, Location: location }, body: '' };
  return pageReply(200, await checkoutPage(books, purchase));
}

async function replyTo(runtime: Runtime, { method, query }: Request): Promise<Reply> {
  const token = typeof query.token === 'string' ? query.token : '';
  const answer = ANSWERS.find((each) => each === query.buyer);
  if (query.buyer !== undefined && !answer) return BAD_ANSWER;
  const ids = idsIn(token);
  const account = ids && (await runtime.directory.find('id', ids.accountId));
  // A stranger's guess must not take the account's lock or set its daily run going.
  if (!account || !(await runtime.directory.read(account.id, (books) => findCheckout(books, token)))) return NOT_FOUND;

  await runtime.timekeeper.bringUpToDate(account);
  if (!answer || method === 'HEAD') return runtime.directory.read(account.id, (books) => visit(books, token));
  return runtime.bookkeeper.write(account.id, (books) => visit(books, token, answer), 'legacy');
}

export function checkoutRouter(runtime: Runtime): Router {
  const serve = async (request: Request, response: Response) => send(response, await replyTo(runtime, request));
  return Router().get(CHECKOUT_PATH, serve).post(CHECKOUT_PATH, serve);
}
