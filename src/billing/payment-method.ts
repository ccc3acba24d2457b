import { createHmac } from 'node:crypto';
import creditCardType from 'credit-card-type';
import { z } from 'zod';
import { ensure } from '../values/collections.js';
import { dayOf, lastDayOfMonth, type Day } from '../values/day.js';
import { BANK_NAMES, TEST_BANK_ACCOUNTS, TEST_CARDS, behaviour, isRoutingNumber } from './test-numbers.js';

export const CARD_TYPES = [
  'VISA',
  'MASTERCARD',
  'AMERICAN_EXPRESS',
  'DISCOVER',
  'DINERS_CLUB',
  'JCB',
  'UNKNOWN',
] as const;
export const BANK_ACCOUNT_TYPES = ['CHECKING', 'SAVINGS'] as const;

const optionalText = z.string().optional();
const payer = z.object({
  name: optionalText,
  address1: optionalText,
  address2: optionalText,
  city: optionalText,
  state: optionalText,
  postal_code: optionalText,
  country: optionalText,
  email: optionalText,
  phone: optionalText,
});
export type Payer = z.output<typeof payer>;
export const PAYER_FIELDS = payer.keyof().options;

const masked = z.string().regex(/^\**\d{0,4}$/);
const common = { ...payer.shape, fingerprint: z.string(), behaviour: behaviour.optional() };

const card = z.strictObject({
  type: z.literal('card'),
  number: masked,
  card_type: z.enum(CARD_TYPES),
  exp_month: z.int(),
  exp_year: z.int(),
  /** A CVV came with the card. Its value is never kept. */
  has_cvv: z.boolean(),
  ...common,
});

const bank = z.strictObject({
  type: z.literal('bank'),
  /** It is public, so it is kept whole: an update may send a new account number alone. */
  routing_number: z.string().regex(/^\d{9}$/),
  account_number: masked,
  account_type: z.enum(BANK_ACCOUNT_TYPES),
  bank_name: z.string(),
  ...common,
});

/** All that is ever stored of a card or a bank account. */
export const paymentMethod = z.discriminatedUnion('type', [card, bank]);
export type PaymentMethod = z.output<typeof paymentMethod>;
export type Card = z.output<typeof card>;
export type Bank = z.output<typeof bank>;

export const methodType = z.enum(['card', 'bank']);
export type MethodType = z.output<typeof methodType>;

export type CardDetails = Payer & Pick<Card, 'number' | 'exp_month' | 'exp_year'> & { cvv?: string };
export type BankDetails = Payer & Pick<Bank, 'routing_number' | 'account_number' | 'account_type'>;

export const mask = (digits: string, shown = 4): string => digits.slice(-shown).padStart(digits.length, '*');

export const maskRoutingNumber = (digits: string): string => mask(digits, 3);

const fingerprintOf = (salt: string, number: string) =>
  createHmac('sha256', salt).update(number).digest('base64url').slice(0, 20);

/** The first six digits decide the brand, and a test suite uses the same few over and over. */
const cardTypes = new Map<string, Card['card_type']>();

export function cardTypeOf(number: string): Card['card_type'] {
  const prefix = number.slice(0, 6);
  if (cardTypes.size > 1000) cardTypes.clear();
  return ensure(cardTypes, prefix, () => {
    const name = prefix === '' ? undefined : creditCardType(prefix)[0]?.type.toUpperCase().replace('-', '_');
    return CARD_TYPES.find((type) => type === name) ?? 'UNKNOWN';
  });
}

export const fullYear = (year: number): number => (year < 100 ? 2000 + year : year);

/** A card's number and CVV go no further than this. */
export const toCard = (salt: string, { number, cvv, exp_month, exp_year, ...payer }: CardDetails): Card => ({
  type: 'card',
  number: mask(number),
  fingerprint: fingerprintOf(salt, number),
  card_type: cardTypeOf(number),
  exp_month,
  exp_year,
  has_cvv: !!cvv,
  behaviour: TEST_CARDS.get(number),
  ...payer,
});

export const toBank = (salt: string, { routing_number, account_number, ...rest }: BankDetails): Bank => ({
  type: 'bank',
  routing_number,
  account_number: mask(account_number),
  bank_name: BANK_NAMES.get(routing_number) ?? 'TEST BANK',
  fingerprint: fingerprintOf(salt, `${routing_number} ${account_number}`),
  behaviour: isRoutingNumber(routing_number)
    ? TEST_BANK_ACCOUNTS.get(`${routing_number} ${account_number}`)
    : { decline: 'ach_invalid_routing_number' },
  ...rest,
});

export const lastFourOf = (method: PaymentMethod): string =>
  (method.type === 'card' ? method.number : method.account_number).slice(-4);

export const lastValidDay = (card: Pick<Card, 'exp_year' | 'exp_month'>): Day =>
  lastDayOfMonth(card.exp_year, card.exp_month);

export const isExpired = (method: PaymentMethod | null, today: Day): boolean =>
  method?.type === 'card' && lastValidDay(method) < today;

/** A card is announced as expiring on the first day of its last month, and as expired a month later. */
export function nextExpiryNotice(method: PaymentMethod | null, today: Day): Day | null {
  if (method?.type !== 'card') return null;
  const days = [0, 1].map((months) => dayOf(method.exp_year, method.exp_month + months, 1));
  return days.find((day) => day > today) ?? null;
}
