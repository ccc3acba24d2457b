import type { Books } from '../../../accounts/books.js';
import { transactions } from '../../../billing/tables.js';
import { chargeTypeOf } from '../../../subscriptions/charge-type.js';
import { preloadFor } from '../../../subscriptions/lookup.js';
import { showTime } from '../../../subscriptions/shown-dates.js';
import { customers, subscriptions, type Charge, type Customer } from '../../../subscriptions/tables.js';
import { formatMoney } from '../../../values/money.js';
import type { ReplyTree } from '../wire/write-reply.js';
import { customerDetails, customerStanding } from './customer.js';

/** Here alone, the country comes before the postal code. */
function payerView(books: Books, customer: Customer): ReplyTree {
  const { postal_code, country, email, phone, ...address } = customerDetails(customer);
  return { ...address, country, postal_code, email, phone, ...customerStanding(books, customer) };
}

export async function chargeViews(books: Books, rows: Charge[]): Promise<ReplyTree[]> {
  await preloadFor(books, rows, transactions, ({ transaction_id }) => transaction_id);
  await preloadFor(books, rows, customers, ({ customer_id }) => customer_id);
  await preloadFor(books, rows, subscriptions, ({ subscription_id }) => subscription_id);
  return rows.map((charge) => {
    const customer = books.loadedIfAny(customers, charge.customer_id);
    return {
      id: String(charge.id),
      gateway_id: String(charge.gateway_id),
      date: showTime(books, charge.created),
      amount: formatMoney(books.loaded(transactions, charge.transaction_id).amount),
      card_last_four: charge.card_last_four,
      status: charge.status === 'failed' ? 'failed' : 'ok',
      refunded: charge.status === 'refunded' ? '1' : '0',
      refund_date: charge.refunded_at === null ? undefined : showTime(books, charge.refunded_at),
      recurring_id: charge.subscription_id?.toString(),
      type: chargeTypeOf(books, charge),
      coupon: charge.coupon,
      customer: customer && payerView(books, customer),
    };
  });
}
