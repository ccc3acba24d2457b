// A translation is tried before it is handed out: the real /v1 routes must take it, and must then bill the same.
import { RestError } from '../../api/rest/errors.js';
import { prepare } from '../../api/rest/route.js';
import { restRoute } from '../../api/rest/routes/index.js';
import { BillingError } from '../../billing/errors.js';
import { recurringCharges, transactions, type RecurringCharge, type Transaction } from '../../billing/tables.js';
import type { Day } from '../../values/day.js';
import { firstDivergence, showDivergence, type Payment } from '../calendar.js';
import { pathOf, type Draft, type Request } from './draft.js';
import { paymentsAhead } from './payments-ahead.js';

async function refusalOf({ books }: Draft, request: Request): Promise<string | undefined> {
  const route = restRoute(request.method, request.route);
  try {
    const result = await prepare(route, request)(books);
    return result instanceof RestError ? result.message : undefined;
  } catch (error) {
    if (error instanceof RestError || error instanceof BillingError) return error.message;
    throw error;
  }
}

function calendarOf(today: Day, made: Transaction[], recurring: RecurringCharge[]): Payment[] {
  const moved = made.filter(({ type, approved }) => type === 'REFUND' || approved);
  return [
    ...moved.map(({ type, amount }) => ({ date: today, amount: type === 'REFUND' ? -amount : amount })),
    ...recurring.flatMap((each) => paymentsAhead(each, today)),
  ];
}

/** Sends the requests, and notes any way in which the result falls short that no note has told of. */
export async function tryOut(draft: Draft): Promise<void> {
  const { books, outcome } = draft;
  const first = { transaction: books.nextId(transactions), recurringCharge: books.nextId(recurringCharges) };
  for (const request of draft.requests) {
    const refusal = await refusalOf(draft, request);
    if (refusal) return draft.note('refused', `/v1 refuses ${request.method} ${pathOf(request)}: ${refusal}.`);
  }
  if (draft.admitsDifference) return;

  const made = await books.select(transactions, (query) => query.where('id', '>=', first.transaction));
  const opened = await books.select(recurringCharges, (query) => query.where('id', '>=', first.recurringCharge));
  const named = await books.find(recurringCharges, outcome.named?.id);
  const present = <T>(...rows: (T | undefined)[]) => rows.filter((row) => row !== undefined);
  const divergence = firstDivergence(
    calendarOf(books.today, present(outcome.transaction), present(outcome.opened, outcome.named)),
    calendarOf(books.today, made, present(...opened, named)),
  );
  if (divergence) draft.note('differs', `/v1 cannot follow this call exactly. ${showDivergence(divergence)}.`);
}
