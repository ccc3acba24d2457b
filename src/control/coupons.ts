import { z } from 'zod';
import type { Books } from '../accounts/books.js';
import { MAX_INTERVAL_DELAY } from '../billing/schedule.js';
import { MAX_INTEGER } from '../store/table.js';
import { createCoupon, deleteCoupon, findCoupon } from '../subscriptions/coupons.js';
import { COUPON_KINDS, coupons, plans, type Coupon } from '../subscriptions/tables.js';
import { formatDay } from '../values/day.js';
import { UserError } from '../values/errors.js';
import { formatMoney, parseMoney } from '../values/money.js';
import { quote } from '../values/text.js';
import { date, numberOrDigits, parsed, shortText } from './fields.js';
import { listOf, paging } from './paging.js';
import { count, dayText, listReply, moneyText } from './reply.js';
import { route } from './route.js';

const percent = z.number().gt(0).max(100).multipleOf(0.01, 'expected at most two decimals');
const asText = (value: unknown) => (typeof value === 'number' ? String(value) : value);

export const newCoupon = z
  .strictObject({
    code: shortText,
    applies_to: z.enum(COUPON_KINDS),
    percent_off: z.preprocess((value) => (typeof value === 'string' ? Number(value) : value), percent).nullish(),
    amount_off: z.preprocess(asText, parsed('an amount such as "5.00"', parseMoney)).nullish(),
    trial_days: numberOrDigits(0, MAX_INTERVAL_DELAY).nullish(),
    start_date: date.nullish(),
    end_date: date.nullish(),
    max_uses: numberOrDigits(1, MAX_INTEGER).nullish(),
    max_uses_per_customer: numberOrDigits(1, MAX_INTEGER).nullish(),
    plan_ids: z.array(numberOrDigits(1, MAX_INTEGER)).max(1000).optional(),
  })
  .refine(
    ({ applies_to, percent_off, amount_off, trial_days }) =>
      [percent_off, amount_off, trial_days].filter((value) => value != null).length === 1 &&
      (applies_to === 'free_trial') === (trial_days != null),
    'A free_trial coupon needs trial_days, and any other kind either percent_off or amount_off',
  )
  .refine(
    ({ start_date, end_date }) => start_date == null || end_date == null || start_date <= end_date,
    'end_date must not be before start_date',
  );

const couponReply = z
  .strictObject({
    code: z.string(),
    applies_to: z.enum(COUPON_KINDS),
    percent_off: z.number().nullable(),
    amount_off: moneyText.nullable(),
    trial_days: count.nullable(),
    start_date: dayText.nullable(),
    end_date: dayText.nullable(),
    max_uses: count.nullable(),
    max_uses_per_customer: count.nullable(),
    plan_ids: z.array(z.int()),
    uses: count,
  })
  .meta({ id: 'CouponState' });

const couponView = ({ id, code_key, amount_off, start_date, end_date, ...rest }: Coupon) => ({
  ...rest,
  amount_off: amount_off === null ? null : formatMoney(amount_off),
  start_date: start_date === null ? null : formatDay(start_date),
  end_date: end_date === null ? null : formatDay(end_date),
});

async function couponNamed(books: Books, code = ''): Promise<Coupon> {
  const coupon = await findCoupon(books, code);
  if (!coupon) throw new UserError(`The account has no coupon ${quote(code)}.`, 404);
  return coupon;
}

export async function addCoupon(books: Books, details: z.output<typeof newCoupon>): Promise<Coupon> {
  await books.preload(plans, details.plan_ids ?? []);
  const unknown = details.plan_ids?.find((id) => !books.loadedIfAny(plans, id));
  if (unknown) throw new UserError(`plan_ids: the account has no plan ${unknown}. NewPlan makes one.`);
  return createCoupon(books, details);
}

export const couponRoutes = [
  route({
    verb: 'post',
    path: '/{id}/coupons',
    summary: 'Make a coupon',
    body: newCoupon,
    reply: couponReply,
    handle: async ({ runtime, account, body }) =>
      runtime.bookkeeper.write((await account()).id, async (books) => couponView(await addCoupon(books, body))),
  }),
  route({
    verb: 'get',
    path: '/{id}/coupons',
    summary: 'List the coupons, with their uses',
    query: paging,
    reply: listReply(couponReply),
    handle: async ({ runtime, account, query }) =>
      runtime.directory.read((await account()).id, (books) => listOf(books, coupons, query, couponView)),
  }),
  route({
    verb: 'get',
    path: '/{id}/coupons/{code}',
    summary: 'Get a coupon',
    reply: couponReply,
    handle: async ({ runtime, account, params }) =>
      runtime.directory.read((await account()).id, async (books) => couponView(await couponNamed(books, params.code))),
  }),
  route({
    verb: 'delete',
    path: '/{id}/coupons/{code}',
    summary: 'Delete a coupon',
    reply: couponReply,
    handle: async ({ runtime, account, params }) =>
      runtime.bookkeeper.write((await account()).id, async (books) => {
        const coupon = await couponNamed(books, params.code);
        await deleteCoupon(books, coupon);
        return couponView(coupon);
      }),
  }),
];
