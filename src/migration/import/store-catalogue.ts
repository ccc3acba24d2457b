// Stores the records that subscriptions and charges refer to.
import type { Books } from '../../accounts/books.js';
import { MAX_INTERVAL_DELAY } from '../../billing/schedule.js';
import { customerColumns } from '../../subscriptions/customers.js';
import { CUSTOMER_FIELDS, customers, gateways, plans } from '../../subscriptions/tables.js';
import { isHttpUrl, quote } from '../../values/text.js';
import { UnreadableRecord, type RecordReader } from './record-reader.js';

export function readUrl(record: RecordReader): string {
  const url = record.text('notification_url');
  if (url !== '' && !isHttpUrl(url))
    record.odd(`notification_url ${quote(url)} is not an http or https URL. It was kept.`);
  return url;
}

export function storePlan(books: Books, record: RecordReader, deleted: boolean): void {
  books.insert(plans, {
    id: record.number('id'),
    name: record.text('name'),
    amount: record.money('amount'),
    interval: record.number('interval', 1, MAX_INTERVAL_DELAY),
    free_trial: record.optionalNumber('free_trial') ?? 0,
    occurrences: record.optionalNumber('occurrences') ?? 0,
    notification_url: readUrl(record),
    deleted,
  });
}

/** The API does not say which is the default. */
export function storeGateway(books: Books, record: RecordReader, deleted: boolean): void {
  const enabled = record.text('enabled');
  if (!deleted && enabled !== '0' && enabled !== '1')
    record.odd('GetGateway did not show whether it is enabled, so it counts as enabled.');
  books.insert(gateways, {
    id: record.number('id'),
    created: record.instant('date_created') ?? books.now,
    type: record.text('library_name').toLowerCase(),
    alias: record.text('gateway'),
    mode: null,
    currency: record.text('currency') || null,
    enabled: enabled !== '0',
    is_default: false,
    deleted,
  });
}

export function storeCustomer(books: Books, record: RecordReader, deleted: boolean): void {
  books.insert(customers, {
    id: record.number('id'),
    created: record.instant('date_created') ?? books.now,
    deleted,
    ...customerColumns(Object.fromEntries(CUSTOMER_FIELDS.map((name) => [name, record.text(name)]))),
  });
}

const STAND_IN = 'Stand-in';

/**
 * The gateway that a record names, made up if the source does not list it.
 *
 * @param willBeBilled Every such record is reported. Of the others, only the first is.
 */
export async function gatewayNamedBy(books: Books, record: RecordReader, willBeBilled = false): Promise<number> {
  const id = record.optionalNumber('gateway_id');
  const known = id === undefined ? (await books.all(gateways))[0] : await books.find(gateways, id);
  if (known && id !== undefined && !(willBeBilled && known.alias === STAND_IN)) return id;
  const standIn = {
    id,
    created: books.now,
    type: 'test',
    alias: STAND_IN,
    mode: null,
    currency: null,
    enabled: true,
    is_default: false,
    deleted: false,
  };
  const gateway = known ?? books.insert(gateways, standIn);
  if (willBeBilled) record.doubt('gateway');
  record.odd(`Its gateway is not among the source's, so gateway ${gateway.id} stands in.`);
  return gateway.id;
}

/** The customer or plan inside a record. One that its own list did not have is stored from what is there. */
export async function storeInner(
  books: Books,
  record: RecordReader,
  kind: 'customer' | 'plan',
): Promise<number | null> {
  const inner = record.inner(kind);
  const id = inner?.optionalNumber('id');
  if (!inner || id === undefined) return null;
  if (kind === 'plan' ? await books.find(plans, id) : await books.find(customers, id)) return id;
  try {
    (kind === 'plan' ? storePlan : storeCustomer)(books, inner, inner.text('status') === 'deleted');
  } catch (error) {
    if (!(error instanceof UnreadableRecord)) throw error;
    record.odd(`Its ${kind} ${id} cannot be read, so it was stored without it.`);
    return null;
  }
  inner.odd(`Not in the source's list of ${kind}s. It was taken from ${record.kind} ${record.text('id')}.`);
  return id;
}

/** Far above the source's IDs, so that no customer whom it adds meanwhile can have the same. */
const UNKNOWN_CUSTOMER_ID = 2_000_000_001;

export async function unknownCustomerFor(books: Books, record: RecordReader): Promise<number> {
  const id = UNKNOWN_CUSTOMER_ID;
  const details = customerColumns({ first_name: 'Unknown', last_name: 'Customer' });
  if (!(await books.find(customers, id)))
    books.insert(customers, { id, created: books.now, deleted: false, ...details });
  record.odd(`It has no customer, so customer ${id} stands in.`);
  return id;
}
