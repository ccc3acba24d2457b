// The shapes of replies, for the OpenAPI document and `order_by`. The tests hold every reply that they get to these.
import { z } from 'zod';
import { BILLING_CODES } from '../../billing/errors.js';
import { EVENT_TYPES_OF } from '../../billing/events.js';
import { bankAccount, cardAccount, merchantProfile } from '../../billing/merchant.js';
import { BANK_ACCOUNT_TYPES, CARD_TYPES, methodType } from '../../billing/payment-method.js';
import { CURRENCY } from '../../billing/resources.js';
import { INTERVAL_UNITS } from '../../billing/schedule.js';
import { formData } from '../../billing/tables.js';
import { payerFieldsAs } from './methods/fields.js';

const text = z.string();
const id = z.string().regex(/^[\w-]{22}$/);
const timestamp = z.string().meta({ format: 'date-time' });
const date = z.string().meta({ format: 'date' });
const count = z.int().min(0);
const cents = z.int().min(0).meta({ format: 'int64' });
const currency = z.literal(CURRENCY);
const freeObject = z.record(z.string(), z.unknown());

const entity = { id, created: timestamp, modified: timestamp };
const labels = { reference: text.optional(), description: text.optional() };
const payer = { ...payerFieldsAs(() => text.optional()), fingerprint: text };

const Card = z.strictObject({
  type: z.literal('card'),
  number: text,
  card_type: z.enum(CARD_TYPES),
  exp_month: z.int(),
  exp_year: z.int(),
  ...payer,
});

const bankDetails = {
  routing_number: text,
  account_number: text,
  account_type: z.enum(BANK_ACCOUNT_TYPES),
  bank_name: text,
};
const Bank = z.strictObject({ type: z.literal('bank'), ...bankDetails, ...payer });

const method = z.union([Card, Bank]).optional();
const SavedCard = Card.extend({ ...entity, ...labels });
const SavedBank = Bank.extend({ ...entity, ...labels });

/** A token shows its details as they were given, so any may be missing or wrong. */
const Token = z
  .strictObject({ ...Card.shape, ...Bank.shape, account_type: text, cvv: text, form_data: formData })
  .partial()
  .extend({ ...entity, ...labels, type: methodType });

const bareTransaction = z.strictObject({
  ...entity,
  type: z.enum(['CHARGE', 'REFUND']),
  account_id: id,
  status: z.enum(['PENDING', 'AUTHORIZED', 'COMPLETED', 'VOIDED', 'FAILED']),
  failure_code: z.enum(BILLING_CODES).optional(),
  auto_capture: z.boolean(),
  amount: cents,
  gratuity: cents.optional(),
  amount_refunded: cents.optional(),
  currency,
  method,
  authorization_code: text.optional(),
  cvv_result: text.optional(),
  avs_result: text.optional(),
  reference: text.optional(),
  capture_reference: text.optional(),
  void_reference: text.optional(),
  data: freeObject.optional(),
  signature_id: id.optional(),
  charge_id: id.optional(),
  recurring_charge_id: id.optional(),
  recurring_charge_occurrence_id: id.optional(),
});
const Transaction = bareTransaction.extend({ refunds: z.array(bareTransaction).optional() });

const Signature = z.strictObject({ id, mime_type: text, data: text });

const Occurrence = z.strictObject({
  ...entity,
  recurring_charge_id: id,
  amount: cents,
  status: z.enum(['PENDING', 'PAID', 'FAILED', 'IGNORED']),
  due_date: date,
  attempts: count,
  last_attempt: timestamp.optional(),
  transactions: z.array(Transaction).optional(),
});

const Schedule = z.strictObject({
  interval_unit: z.enum(INTERVAL_UNITS),
  interval_delay: count,
  start: date,
  end: date.optional(),
  days: z.array(text).optional(),
});

const RecurringCharge = z.strictObject({
  ...entity,
  ...labels,
  status: z.enum(['ACTIVE', 'COMPLETED', 'DELETED']),
  status_reason: z.enum(['schedule_complete', 'user_canceled']).optional(),
  account_id: id,
  method,
  schedule: Schedule,
  amount: cents,
  currency,
  max_occurrences: count.optional(),
  max_amount: cents.optional(),
  total_occurrences: count,
  total_amount: z.number().min(0).meta({ type: 'integer', description: 'Exact, even above 2^53' }),
  next_payment: date.optional(),
  data: freeObject.optional(),
  occurrences: z.array(Occurrence).optional(),
});

const eventOf = <Type extends string, Data extends z.ZodType>(types: readonly Type[], data: Data) =>
  z.strictObject({ id, created: timestamp, type: z.enum(types), data });

const Event = z.union([
  eventOf(EVENT_TYPES_OF.transaction, Transaction),
  eventOf(EVENT_TYPES_OF.recurringCharge, RecurringCharge),
  eventOf(EVENT_TYPES_OF.occurrence, Occurrence),
  eventOf(EVENT_TYPES_OF.savedCard, SavedCard),
]);

const account = { ...entity, status: z.literal('ACTIVE'), primary: z.boolean() };
const MerchantAccount = cardAccount.extend({ ...account, currency });
const AchAccount = bankAccount.extend({ ...account, ...bankDetails });

const Merchant = merchantProfile.extend({
  ...entity,
  address2: text.optional(),
  public_key: text,
  timezone: text,
  merchant_accounts: z.array(MerchantAccount),
  ach_accounts: z.array(AchAccount),
});

const message = z.strictObject({
  level: z.literal('error'),
  code: text,
  message: text,
  facility: z.enum(['gateway', 'payment_processor']),
  context: text.optional(),
  sub_code: text.optional(),
  entity_id: id.optional(),
  account_id: id.optional(),
  account_name: text.optional(),
  field_name: text.optional(),
});

const pageOf = <Result extends z.ZodType>(result: Result) =>
  z.strictObject({ page: count, page_size: count, total_entries: count, results: z.array(result) });

export const REPLY_SCHEMAS = {
  Card,
  Bank,
  SavedCard,
  SavedBank,
  Token,
  Transaction,
  Signature,
  Schedule,
  RecurringCharge,
  Occurrence,
  Event,
  Merchant,
  MerchantAccount,
  AchAccount,
  SavedCardPage: pageOf(SavedCard),
  SavedBankPage: pageOf(SavedBank),
  TransactionPage: pageOf(Transaction),
  RecurringChargePage: pageOf(RecurringCharge),
  OccurrencePage: pageOf(Occurrence),
  EventPage: pageOf(Event),
  ModernError: z.strictObject({ messages: z.array(message) }),
};

for (const [id, schema] of Object.entries(REPLY_SCHEMAS)) z.globalRegistry.add(schema, { id });

export type ReplyName = keyof typeof REPLY_SCHEMAS;
