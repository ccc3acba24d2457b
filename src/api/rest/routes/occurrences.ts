import type { Books } from '../../../accounts/books.js';
import { ignoreOccurrence, payOccurrence } from '../../../billing/collection.js';
import { occurrenceResource } from '../../../billing/resources.js';
import { occurrences, transactions, type Occurrence, type RecurringCharge } from '../../../billing/tables.js';
import { refuseIfPayPalBills, refuseIfTakenOver } from '../../../subscriptions/modern-rules.js';
import { groupBy } from '../../../values/collections.js';
import { pageFields, pageOf } from '../lists.js';
import { recurringChargeFor, rowFor } from '../lookup.js';
import { REPLY_SCHEMAS } from '../reply-schemas.js';
import { route, type Route } from '../route.js';

const PATH = '/recurring/charges/{id}/occurrences';

async function occurrenceResources(books: Books, rows: Occurrence[]) {
  const charges = await books.findBy(
    transactions,
    'occurrence_id',
    rows.map(({ id }) => id),
  );
  const byOccurrence = groupBy(charges, (charge) => charge.occurrence_id);
  return rows.map((row) => occurrenceResource(books.account, row, byOccurrence.get(row.id) ?? []));
}

const onOccurrence = (
  description: Pick<Route, 'verb' | 'path' | 'summary'>,
  act?: (books: Books, recurringCharge: RecurringCharge, occurrence: Occurrence) => Promise<void>,
) =>
  route({ ...description, reply: 'Occurrence' }, async (books, { params }) => {
    const recurringCharge = await recurringChargeFor(books, params.id);
    const source = { table: occurrences, kind: 'occurrence', type: 'RecurringChargeOccurrence' } as const;
    const occurrence = await rowFor(books, source, params.oid, (row) => row.recurring_charge_id === recurringCharge.id);
    if (act) await refuseIfPayPalBills(books, recurringCharge);
    await act?.(books, recurringCharge, occurrence);
    return (await occurrenceResources(books, [occurrence]))[0] ?? {};
  });

async function pay(books: Books, recurringCharge: RecurringCharge, occurrence: Occurrence): Promise<void> {
  await refuseIfTakenOver(books, recurringCharge, occurrence);
  await payOccurrence(books, recurringCharge, occurrence);
}

export const occurrenceRoutes = [
  route(
    { verb: 'get', path: PATH, summary: 'List occurrences, newest first', query: pageFields, reply: 'OccurrencePage' },
    async (books, { params, query }) => {
      const { id } = await recurringChargeFor(books, params.id);
      return pageOf(books, query, {
        table: occurrences,
        filter: (rows) => rows.where({ recurring_charge_id: id }),
        shape: REPLY_SCHEMAS.Occurrence,
        sortedBySql: ['modified', 'due_date', 'amount', 'status', 'attempts'],
        show: (rows) => occurrenceResources(books, rows),
      });
    },
  ),
  onOccurrence({ verb: 'get', path: `${PATH}/{oid}`, summary: 'Get an occurrence' }),
  onOccurrence({ verb: 'post', path: `${PATH}/{oid}/pay`, summary: 'Pay an occurrence now' }, pay),
  onOccurrence({ verb: 'post', path: `${PATH}/{oid}/ignore`, summary: 'Skip an occurrence' }, ignoreOccurrence),
];
