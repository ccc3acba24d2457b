import type { Books } from '../accounts/books.js';
import { enqueue, webhookTo, type Message } from '../delivery/outbox.js';
import type { Table } from '../store/table.js';
import { groupBy } from '../values/collections.js';
import { formatUtc } from '../values/instant.js';
import { stringifyExact } from '../values/json.js';
import { subjectTable, type OccurrenceState, type RaisedEvent, type TransactionState } from './events.js';
import { merchantOf, splitList } from './merchant.js';
import { publicId } from './public-id.js';
import { occurrenceResource, recurringChargeResource, savedMethodResource, transactionResource } from './resources.js';
import {
  occurrences,
  recurringCharges,
  transactions,
  type Event,
  type RecurringCharge,
  type SavedMethod,
  type Transaction,
} from './tables.js';

/** An event of format 1 has neither `modified` nor `approved`, and reads as it did when it was sent. */
const asItWas = (transaction: Transaction, state: TransactionState, { created }: Event): Transaction => ({
  ...transaction,
  status: state.status,
  amount: state.amount,
  auto_capture: state.auto_capture,
  approved: state.approved ?? (transaction.approved && state.status !== 'PENDING'),
  gratuity: state.gratuity ?? null,
  signature_id: state.signature_id ?? null,
  amount_refunded: state.amount_refunded ?? 0,
  capture_reference: state.capture_reference ?? null,
  void_reference: state.void_reference ?? null,
  modified: state.modified ?? created,
});

function subjectOf(books: Books, event: Event, chargesByOccurrence: Map<number | null, Transaction[]>): object {
  const { account } = books;
  const table = subjectTable(event);
  if (table === transactions) {
    const transaction = books.loaded(transactions, event.subject_id);
    return transactionResource(account, asItWas(transaction, event.state as TransactionState, event));
  }
  if (table === occurrences) {
    const { charge: latest, ...occurrence } = event.state as unknown as OccurrenceState;
    // Attempts before the latest were declined, and a declined charge never changes.
    const charges = (chargesByOccurrence.get(occurrence.id) ?? [])
      .filter(({ attempt }) => (attempt ?? 0) <= occurrence.attempts)
      .map((charge) => (latest && charge.attempt === occurrence.attempts ? asItWas(charge, latest, event) : charge));
    return occurrenceResource(account, occurrence, charges);
  }
  return table === recurringCharges
    ? recurringChargeResource(account, event.state as unknown as RecurringCharge)
    : savedMethodResource(account, event.state as unknown as SavedMethod);
}

/** Events as the API and the webhooks show them, each with its subject as it was at that moment. */
export async function eventResources(books: Books, events: Event[]) {
  const subjectIds = (table: Table) =>
    events.filter((event) => subjectTable(event) === table).map((event) => event.subject_id);
  await books.preload(transactions, subjectIds(transactions));
  const charges = await books.findBy(transactions, 'occurrence_id', subjectIds(occurrences));
  const chargesByOccurrence = groupBy(charges, (charge) => charge.occurrence_id);
  return events.map((event) => ({
    id: publicId(books.account, 'event', event.id),
    created: formatUtc(event.created),
    type: event.type,
    data: subjectOf(books, event, chargesByOccurrence),
  }));
}

export async function queueWebhooks(books: Books, raised: RaisedEvent[]): Promise<void> {
  const urls = splitList((await merchantOf(books)).profile.test_events_urls);
  if (urls.length === 0) return;
  const resources = await eventResources(
    books,
    raised.map(({ event }) => event),
  );
  const messages = resources.flatMap((resource, index): Message[] => {
    const { recurringCharge, transaction } = raised[index] ?? {};
    const id = recurringCharge?.id ?? transaction?.recurring_charge_id;
    const about = () =>
      id ? [publicId(books.account, 'recurring_charge', id), (recurringCharge ?? transaction)?.reference ?? null] : [];
    const body = stringifyExact(resource);
    return urls.map((url) => ({
      channel: 'webhook',
      action: resource.type,
      ...webhookTo(url, body),
      subscription_id: null,
      about,
    }));
  });
  await enqueue(books, messages);
}
