import { z } from 'zod';
import type { PaymentMethod } from '../../billing/payment-method.js';
import type { Customer } from '../../subscriptions/tables.js';

export const payer = z.strictObject({ customer_id: z.int().nullable(), name: z.string(), email: z.string() });

/** What began in `/v1` has no customer, and goes by its payment method. */
export const payerOf = (customer: Customer | undefined, method: PaymentMethod | null): z.output<typeof payer> => ({
  customer_id: customer?.id ?? null,
  name: customer ? `${customer.first_name} ${customer.last_name}`.trim() : (method?.name ?? ''),
  email: customer?.email ?? method?.email ?? '',
});
