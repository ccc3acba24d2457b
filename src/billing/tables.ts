import { z } from 'zod';
import { column, defineTable, type RowOf } from '../store/table.js';
import { BILLING_CODES } from './errors.js';
import { methodType, paymentMethod } from './payment-method.js';
import { schedule } from './schedule.js';

const stamps = { created: column.instant, modified: column.instant };
const freeData = z.record(z.string(), z.unknown());

export const recurringCharges = defineTable('recurring_charges', {
  ...stamps,
  status: z.enum(['ACTIVE', 'COMPLETED', 'DELETED']),
  status_reason: z.enum(['schedule_complete', 'user_canceled']).nullable(),
  /** Which of the merchant's two accounts is paid. */
  method_type: methodType,
  method: paymentMethod.nullable(),
  schedule,
  amount: column.cents,
  /** The first occurrence's amount, if it has its own. */
  first_amount: column.cents.nullable(),
  max_occurrences: column.count.nullable(),
  max_amount: column.cents.nullable(),
  description: column.text.nullable(),
  reference: column.text.nullable(),
  data: freeData.nullable(),

  total_occurrences: column.count,
  /** Digits, because a sum of the largest amounts outgrows both a double and a BIGINT. */
  total_amount: z.string().regex(/^\d{1,30}$/),
  /** The schedule's next date, even when the end, a cap or a cancellation means that it will not be billed. */
  next_date: column.day,
  /** The due date of the declined payment on which collection stopped. The totals count it, yet it is still owed. */
  unpaid_date: column.day.nullable(),
  pending_occurrence_id: column.id.nullable(),

  /**
   * Set when each payment is a condition of the next. The daily run then makes one attempt a day, and cancels
   * after this many declines in a row. Otherwise a declined occurrence fails and the schedule goes on.
   */
  declines_allowed: column.count.nullable(),
  /** Payments are booked without the processor. */
  offline: column.flag,
  /** A payment that falls due waits. */
  paused: column.flag,

  collect_on: column.day.nullable(),
  expiry_notice_on: column.day.nullable(),
});
export type RecurringCharge = RowOf<typeof recurringCharges>;

export const occurrences = defineTable('occurrences', {
  ...stamps,
  recurring_charge_id: column.id,
  status: z.enum(['PENDING', 'PAID', 'FAILED', 'IGNORED']),
  amount: column.cents,
  due_date: column.day,
  attempts: column.count,
  last_attempt: column.instant.nullable(),
});
export type Occurrence = RowOf<typeof occurrences>;

export const transactions = defineTable('transactions', {
  ...stamps,
  type: z.enum(['CHARGE', 'REFUND']),
  status: z.enum(['PENDING', 'AUTHORIZED', 'COMPLETED', 'VOIDED', 'FAILED']),
  method_type: methodType,
  method: paymentMethod.nullable(),
  amount: column.cents,
  /** Paid on top of `amount`. */
  gratuity: column.cents.nullable(),
  signature_id: column.id.nullable(),
  amount_refunded: column.cents,
  auto_capture: column.flag,
  /** The processor approved it, so it has an authorization code. */
  approved: column.flag,
  captured_by_hand: column.flag,
  failure_code: z.enum(BILLING_CODES).nullable(),
  cvv_result: column.text.nullable(),
  avs_result: column.text.nullable(),
  reference: column.text.nullable(),
  capture_reference: column.text.nullable(),
  void_reference: column.text.nullable(),
  data: freeData.nullable(),
  /** The charge that a refund gives back. */
  charge_id: column.id.nullable(),
  recurring_charge_id: column.id.nullable(),
  /** Unique together with `attempt`, so the database itself refuses a double payment. */
  occurrence_id: column.id.nullable(),
  attempt: column.count.nullable(),
  settle_on: column.day.nullable(),
});
export type Transaction = RowOf<typeof transactions>;

export const signatures = defineTable('signatures', { mime_type: column.text, data: column.longText });
export type Signature = RowOf<typeof signatures>;

const labels = { reference: column.text.nullable(), description: column.text.nullable() };

export const savedMethods = defineTable('saved_methods', {
  ...stamps,
  ...labels,
  method_type: methodType,
  method: paymentMethod,
  expiry_notice_on: column.day.nullable(),
});
export type SavedMethod = RowOf<typeof savedMethods>;

const problem = z.strictObject({
  code: z.string(),
  message: z.string(),
  context: z.string().optional(),
  sub_code: z.string().optional(),
});
export type Problem = z.output<typeof problem>;

export const formData = z.union([freeData, z.array(z.unknown()), z.string(), z.number(), z.boolean()]);

export const tokens = defineTable('tokens', {
  ...stamps,
  ...labels,
  /** The masked details as they were given, valid or not. */
  shown: freeData,
  /** Null if there are problems. They are found at once, while the number is at hand, and reported at use. */
  method: paymentMethod.nullable(),
  problems: z.array(problem),
  form_data: formData.nullable(),
});
export type Token = RowOf<typeof tokens>;

export const events = defineTable('events', {
  /** The clock's time, or a millisecond after the event before it if that is later. */
  created: column.instant,
  type: z.string().regex(/^(transaction|recurring_charge|payment_method)\.[a-z_.]{1,50}$/),
  subject_id: column.id,
  /** The subject at that moment. For a transaction, only the columns that can change later. */
  state: freeData,
});
export type Event = RowOf<typeof events>;
