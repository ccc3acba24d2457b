import type { Books } from '../../accounts/books.js';
import { paymentsLeft, toInterval } from '../../bridge/to-legacy.js';
import { ENDED, type Answer } from '../../subscriptions/checkout/answer.js';
import { tokenOf, wayBack } from '../../subscriptions/checkout/links.js';
import { obstacleTo, type Purchase, type Recurring } from '../../subscriptions/checkout/purchase.js';
import { plans } from '../../subscriptions/tables.js';
import { addDays, formatDay } from '../../values/day.js';
import { Markup, markup, type Content } from '../../values/markup.js';
import { formatMoney, type Cents } from '../../values/money.js';

const STYLE = new Markup(`
  :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
  main { max-width: 30rem; margin: 3rem auto; padding: 0 1rem; overflow-wrap: anywhere }
  .notice { padding: .5rem .75rem; border: 2px dashed #b7791f; border-radius: .375rem }
  dl { display: grid; grid-template-columns: max-content 1fr; gap: .375rem 1.5rem; margin: 1.5rem 0 }
  dt { opacity: .7 }
  dd { margin: 0 }
  form { display: flex; flex-wrap: wrap; gap: .5rem }
  button { padding: .5rem 1rem; font: inherit; cursor: pointer }
`);

const page = (title: string, content: Content): string =>
  markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<main>
<p class="notice">This is a test page of the ReceivePay emulator. No money moves.</p>
<h1>${title}</h1>
${content}
</main>
</html>
`.text;

export const messagePage = (title: string, message: string): string => page(title, markup`<p>${message}</p>`);

type Lines = Record<string, string | undefined>;

async function termLines(books: Books, purchase: Recurring, price: (amount: Cents) => string): Promise<Lines> {
  const { subscription, recurringCharge } = purchase;
  const { amount, first_amount, next_date, schedule } = recurringCharge;
  const interval = toInterval(schedule);
  const rhythm = `${price(amount)} every ${interval === 1 ? 'day' : `${interval} days`}`;
  const first = first_amount === null ? '' : `, the first time ${price(first_amount)}`;
  return {
    Plan: (await books.find(plans, subscription.plan_id))?.name,
    Then: paymentsLeft(recurringCharge) > 0 ? `${rhythm} from ${formatDay(next_date)}${first}` : undefined,
    'Last day': formatDay(addDays(subscription.end_date, -1)),
  };
}

async function details(books: Books, purchase: Purchase): Promise<Markup> {
  const { checkout, gateway, customer } = purchase;
  const price = (amount: Cents) => [formatMoney(amount), gateway.currency].filter(Boolean).join(' ');
  const { Plan, ...later } = 'charge' in purchase ? ({} as Lines) : await termLines(books, purchase, price);
  const lines: Lines = {
    Shop: books.account.name,
    Buyer: customer && `${customer.first_name} ${customer.last_name}`,
    Purchase: 'charge' in purchase ? 'One payment' : (Plan ?? 'A subscription'),
    Coupon: ('charge' in purchase ? purchase.charge : purchase.subscription).coupon,
    'Due now': price(checkout.amount),
    ...later,
  };
  const rows = Object.entries(lines).map(([name, value]) => !!value && markup`<dt>${name}</dt><dd>${value}</dd>`);
  return markup`<dl>${rows}</dl>`;
}

const LABELS: Record<Answer, string> = { approve: 'Approve', abandon: 'Give up', fail: 'Make the payment fail' };

const TITLES = {
  waiting: 'Test checkout',
  approved: 'Approved',
  abandoned: 'Given up',
  failed: 'Payment refused',
  withdrawn: 'Cancelled',
};

/** The buttons' URLs are relative, so they work under whatever name and path the page was reached. */
async function question(books: Books, purchase: Purchase): Promise<Content> {
  const obstacle = obstacleTo(books, purchase);
  const token = tokenOf(books.account, purchase.checkout);
  const buttons = Object.entries(LABELS)
    .filter(([answer]) => !obstacle || answer === 'abandon')
    .map(([answer, label]) => markup`<button formaction="?token=${token}&amp;buyer=${answer}">${label}</button>`);
  return [
    await details(books, purchase),
    !!obstacle && markup`<p role="alert">This cannot be paid. ${obstacle}</p>`,
    markup`<form method="post">${buttons}</form>`,
  ];
}

export async function checkoutPage(books: Books, purchase: Purchase): Promise<string> {
  const { checkout } = purchase;
  if (checkout.status === 'waiting') return page(TITLES.waiting, await question(books, purchase));
  const url = wayBack(books.account, checkout);
  const field = checkout.status === 'approved' ? 'return_url' : 'cancel_url';
  const link = url ? markup`<a href="${url}">Back to the shop</a>` : `The shop gave no http or https ${field}.`;
  return page(TITLES[checkout.status], markup`<p>${ENDED[checkout.status]}</p><p>${link}</p>`);
}
