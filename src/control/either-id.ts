import { z } from 'zod';
import type { Books } from '../accounts/books.js';
import { rowId } from '../billing/public-id.js';
import { recurringCharges, type RecurringCharge } from '../billing/tables.js';
import { subscriptions, type Subscription } from '../subscriptions/tables.js';
import { isNumericId } from '../values/text.js';

export const EITHER_ID = /^(\d{1,10}|[\w-]{22})$/;

export const eitherId = z
  .string()
  .regex(EITHER_ID, 'expected a legacy or a modern ID')
  .describe("A subscription's legacy ID, or a recurring charge's modern one");

/** A recurring charge that began in `/v1` has no `subscription`. */
export interface Halves {
  recurringCharge: RecurringCharge;
  subscription: Subscription | undefined;
}

export async function findByEitherId(books: Books, text: string): Promise<Halves | undefined> {
  const id = isNumericId(text)
    ? (await books.find(subscriptions, Number(text)))?.recurring_charge_id
    : rowId(books.account, 'recurring_charge', text);
  const recurringCharge = await books.find(recurringCharges, id);
  if (!recurringCharge) return undefined;
  const [subscription] = await books.findBy(subscriptions, 'recurring_charge_id', [recurringCharge.id]);
  return { recurringCharge, subscription };
}
