import type { Books } from '../accounts/books.js';
import { UserError } from '../values/errors.js';
import { lessPercent, type Cents } from '../values/money.js';
import { fold, quote } from '../values/text.js';
import { couponUses, coupons, type Coupon } from './tables.js';

export type CouponDetails = Pick<Coupon, 'code' | 'applies_to'> & Partial<Omit<Coupon, 'id' | 'code_key' | 'uses'>>;

/** The price with the coupon, which lowers only the payments that it is for. */
export function priceWith(
  coupon: Coupon | undefined,
  payment: 'first_payment' | 'later_payments' | 'charge',
  price: Cents,
): Cents {
  const applies = coupon?.applies_to === payment || (coupon?.applies_to === 'all_payments' && payment !== 'charge');
  if (!applies) return price;
  return coupon.percent_off === null
    ? Math.max(0, price - (coupon.amount_off ?? 0))
    : lessPercent(price, coupon.percent_off);
}

export const trialWith = (coupon: Coupon | undefined, trialDays: number): number => coupon?.trial_days ?? trialDays;

export const findCoupon = async (books: Books, code: string): Promise<Coupon | undefined> =>
  (await books.findBy(coupons, 'code_key', [fold(code)]))[0];

export async function createCoupon(books: Books, details: CouponDetails): Promise<Coupon> {
  if (await findCoupon(books, details.code)) {
    throw new UserError(
      `The coupon ${quote(details.code)} exists already. Delete it first, or choose another code.`,
      409,
    );
  }
  return books.insert(coupons, {
    code: details.code,
    code_key: fold(details.code),
    applies_to: details.applies_to,
    percent_off: details.percent_off ?? null,
    amount_off: details.amount_off ?? null,
    trial_days: details.trial_days ?? null,
    start_date: details.start_date ?? null,
    end_date: details.end_date ?? null,
    max_uses: details.max_uses ?? null,
    max_uses_per_customer: details.max_uses_per_customer ?? null,
    plan_ids: details.plan_ids ?? [],
    uses: 0,
  });
}

export async function deleteCoupon(books: Books, coupon: Coupon): Promise<void> {
  books.remove(coupons, coupon);
  await books.removeWhere(couponUses, (query) => query.where({ coupon_id: coupon.id }));
}

/** The coupon with this code, unless it is to be ignored today, for this plan or for this customer. */
export async function usableCoupon(
  books: Books,
  code: string | undefined,
  { planId, customerId }: { planId?: number; customerId?: number },
): Promise<Coupon | undefined> {
  const coupon = code === undefined ? undefined : await findCoupon(books, code);
  if (!coupon) return undefined;
  const { today } = books;
  if (today < (coupon.start_date ?? today) || today > (coupon.end_date ?? today)) return undefined;
  if (coupon.plan_ids.length > 0 && !coupon.plan_ids.includes(planId ?? 0)) return undefined;
  if (coupon.uses >= (coupon.max_uses ?? Infinity)) return undefined;
  if (coupon.max_uses_per_customer === null || customerId === undefined) return coupon;
  const uses = await books.count(couponUses, (query) => query.where({ coupon_id: coupon.id, customer_id: customerId }));
  return uses < coupon.max_uses_per_customer ? coupon : undefined;
}

export function useCoupon(books: Books, coupon: Coupon, customerId: number | undefined): void {
  books.update(coupons, coupon, { uses: coupon.uses + 1 });
  if (customerId !== undefined) books.insert(couponUses, { coupon_id: coupon.id, customer_id: customerId });
}
