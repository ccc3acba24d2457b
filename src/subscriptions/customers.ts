import type { Books } from '../accounts/books.js';
import { toCard, type Card, type CardDetails } from '../billing/payment-method.js';
import { merged } from '../values/collections.js';
import { searchKey } from '../values/text.js';
import { storedPlace } from './address.js';
import { dialectOf } from './dialect.js';
import { LegacyError } from './errors.js';
import { lookUp } from './lookup.js';
import { CUSTOMER_FIELDS, customers, type Customer, type CustomerField } from './tables.js';

export type CustomerDetails = Partial<Record<CustomerField, string>>;

const KEYED_FIELDS = CUSTOMER_FIELDS.map((name) => [name, `${name}_key`] as const);

const NO_DETAILS = Object.fromEntries(KEYED_FIELDS.flat().map((name) => [name, ''])) as Omit<
  Customer,
  'id' | 'created' | 'deleted'
>;

/** Every field and its search key: from the details, or else from the customer as stored. */
export function customerColumns(details: CustomerDetails, stored?: Customer): typeof NO_DETAILS {
  const columns = { ...NO_DETAILS };
  for (const [name, key] of KEYED_FIELDS) {
    columns[name] = details[name] ?? stored?.[name] ?? '';
    columns[key] = searchKey(columns[name]);
  }
  return columns;
}

export function createCustomer(books: Books, details: CustomerDetails): Customer {
  const place = storedPlace(books, { country: details.country, state: details.state ?? '' });
  return books.insert(customers, { created: books.now, deleted: false, ...customerColumns(merged(details, place)) });
}

/** An empty value clears its field, but for the state, which stays. */
export function updateCustomer(books: Books, customer: Customer, details: CustomerDetails): void {
  if (details.email === '' && dialectOf(books).refusesWhatOriginalRefuses)
    throw new LegacyError(1008, 'email cannot be emptied.');
  const place = storedPlace(books, { country: details.country, state: details.state || undefined });
  books.update(customers, customer, customerColumns(merged(details, place), customer));
}

/** Deleting only hides a customer from the list: it can still be charged and updated. */
export const knownCustomer = (books: Books, id: number): Promise<Customer> =>
  lookUp(books, customers, id, 'customer_id', 4000);

/** How a Recur or a Charge says who pays. */
export interface PayerRequest {
  customer_id?: number;
  customer?: CustomerDetails;
  credit_card?: CardDetails;
}

/** The customer that the request names, or a new one from its `customer` node and the name on its card. */
export async function customerFor(
  books: Books,
  { customer_id, customer, credit_card }: PayerRequest,
): Promise<Customer> {
  if (customer_id !== undefined) return knownCustomer(books, customer_id);
  const words = credit_card?.name?.split(/\s+/) ?? [];
  const [first_name, last_name] = [customer?.first_name ?? words[0], customer?.last_name ?? words.at(-1)];
  if (first_name === undefined && last_name === undefined) {
    throw new LegacyError(5004, 'Send customer_id, a customer with a name, or credit_card.name.');
  }
  return createCustomer(books, merged(customer, { first_name, last_name }));
}

/** The card as it is stored, with the customer's address for the processor to check. */
export const cardOf = (books: Books, details: CardDetails, customer: Customer | undefined): Card =>
  toCard(books.account.salt, {
    address1: customer?.address_1 || undefined,
    address2: customer?.address_2 || undefined,
    city: customer?.city || undefined,
    state: customer?.state || undefined,
    postal_code: customer?.postal_code || undefined,
    country: customer?.country || undefined,
    email: customer?.email || undefined,
    phone: customer?.phone || undefined,
    ...details,
  });
