import { refundCharge } from '../../../subscriptions/charges.js';
import { pathTo } from '../../../subscriptions/checkout/links.js';
import { priceWith, trialWith, usableCoupon } from '../../../subscriptions/coupons.js';
import { dialectOf } from '../../../subscriptions/dialect.js';
import { LegacyError } from '../../../subscriptions/errors.js';
import { checkRefundable } from '../../../subscriptions/gateway-rules.js';
import { lookUp } from '../../../subscriptions/lookup.js';
import { chargeOnce } from '../../../subscriptions/one-off-charge.js';
import { livePlan } from '../../../subscriptions/plans.js';
import { searchCharges } from '../../../subscriptions/search.js';
import { charges, type Coupon, type Plan } from '../../../subscriptions/tables.js';
import { formatMoney } from '../../../values/money.js';
import * as f from '../fields.js';
import { instantOf } from '../loose-date.js';
import { command, query } from '../method.js';
import { outcome } from '../outcomes.js';
import { chargeViews } from '../views/charge.js';
import { listView } from '../views/common.js';

export const Charge = command(f.payerFields, async (books, request) => {
  const { amount, charge, declineReason, newCustomer, checkout } = await chargeOnce(books, request);
  const head = declineReason
    ? { ...outcome(2), reason: declineReason }
    : {
        ...outcome(1),
        redirect: checkout && pathTo(books.account, checkout),
        charge_id: charge.id,
        customer_id: newCustomer?.id,
      };
  return { ...head, amount: formatMoney(amount) };
});

export const Refund = command({ charge_id: f.required(f.id(4001)) }, async (books, { charge_id }) => {
  const charge = await lookUp(books, charges, charge_id, 'charge_id', 4001);
  await checkRefundable(books, charge);
  return outcome((await refundCharge(books, charge)) ? 50 : 51);
});

export const GetCharge = query({ charge_id: f.required(f.id(1009), 6000) }, async (books, { charge_id }) => {
  const [charge] = await chargeViews(books, [await lookUp(books, charges, charge_id, 'charge_id', 1009)]);
  return { charge };
});

export const GetLatestCharge = query(
  { customer_id: f.required(f.id(1009), 6001), gateway_id: f.idFilter },
  async (books, { customer_id, gateway_id }) => {
    const theirs = await books.findBy(charges, 'customer_id', [customer_id]);
    const paid = theirs
      .filter((each) => each.status !== 'failed' && (!gateway_id || each.gateway_id === gateway_id))
      .sort((a, b) => a.created - b.created);
    const [charge] = await chargeViews(books, paid.slice(-1));
    if (!charge) throw new LegacyError(1009, `customer_id ${customer_id} has no successful charge.`);
    return { charge };
  },
);

/** Each has a number too: its place here. */
const STATUSES = ['failed', 'ok', 'refunded', 'failed_repeat'] as const;
const status = f.kindOf(1000, `one of ${STATUSES.join(', ')}, or 0 to 3 for those`, (text) =>
  STATUSES.find((name, number) => [name, String(number)].includes(text.toLowerCase())),
);

export const GetCharges = query(
  {
    id: f.idFilter,
    gateway_id: f.idFilter,
    customer_id: f.idFilter,
    recurring_id: f.idFilter,
    recurring_only: f.optional(f.flag),
    amount: f.optional(f.money),
    status: f.optional(status),
    card_last_four: f.textFilter,
    customer_last_name: f.textFilter,
    customer_internal_id: f.textFilter,
    start_date: f.optional(f.isoDateAndTime),
    end_date: f.optional(f.isoDateAndTime),
    ...f.pagingFields,
  },
  async (books, { offset, limit, sort, sort_dir, start_date, end_date, ...filters }) => {
    const zone = books.account.time_zone;
    const created = {
      created_from: start_date && instantOf(start_date, zone),
      // Times are shown to the second, and the last one counts whole.
      created_through: end_date && instantOf(end_date, zone) + 999,
    };
    const { rows, total } = await searchCharges(books, { ...filters, ...created }, { offset, limit, sort, sort_dir });
    return listView('charge', await chargeViews(books, rows), total);
  },
);

/** The payment that shows the coupon's effect. A plan's price is never a one-off charge. */
function paymentToQuote({ applies_to }: Coupon, plan: Plan | undefined) {
  if (applies_to === 'later_payments') return applies_to;
  return applies_to === 'charge' && !plan ? applies_to : 'first_payment';
}

export const CouponValidate = query(
  {
    coupon: f.required(f.text, 1004),
    plan_id: f.optionalId(7001),
    customer_id: f.optionalId(4000),
    amount: f.optional(f.money),
  },
  async (books, { coupon: code, plan_id, customer_id, amount }) => {
    const plan = plan_id === undefined ? undefined : await livePlan(books, plan_id);
    const coupon = await usableCoupon(books, code, { planId: plan_id, customerId: customer_id });
    if (!coupon) return { status: 'invalid' };

    const price = amount ?? plan?.amount;
    const payment = paymentToQuote(coupon, plan);
    const trial = plan ? trialWith(coupon, plan.free_trial) : (coupon.trial_days ?? undefined);
    return {
      status: 'valid',
      amount: price === undefined ? undefined : formatMoney(priceWith(coupon, payment, price)),
      free_trial: trial === 0 && dialectOf(books).copiesCostlyQuirks ? undefined : trial,
    };
  },
);
