// All that the two servers have billed and will bill for one request, beside what they should.
import type { Day } from '../../values/day.js';
import type { Payment } from '../calendar.js';
import type { RecurringCharge } from '../clients/modern-replies.js';
import { legacyEntries, modernEntries, ownTerms, type Attempt, type Entry } from './entries.js';
import { hasPaymentLeft, type LegacySubscription } from './legacy-side.js';
import type { Request } from './requests-file.js';
import type { Servers } from './servers.js';
import { standingOf, type Standing } from './standing.js';
import { horizonFor, paymentsOf } from './terms.js';

export interface Ledger {
  request: Request;
  /** The subscription, and those that replaced it. Empty if the legacy server does not know it. */
  line: LegacySubscription[];
  /** Of the first of those. */
  standing: Standing | undefined;
  recurringCharges: RecurringCharge[];
  /** The request's payments, after any that the legacy server has to take before it begins. */
  expected: Payment[];
  /** Those of them that the subscription has not been paid for. */
  owed: Payment[];
  entries: Entry[];
}

async function withSuccessors({ legacy }: Servers, recurringId: number): Promise<LegacySubscription[]> {
  const line: LegacySubscription[] = [];
  for (let id: number | undefined = recurringId; id && !line.some((each) => each.id === id);) {
    const subscription = await legacy.subscription(id);
    if (subscription) line.push(subscription);
    id = subscription?.successor;
  }
  return line;
}

/** Under an earlier ID, only an active one matters: what the others billed belongs to that ID's request. */
async function recurringChargesOf({ legacy, modern }: Servers, request: Request, line: LegacySubscription[]) {
  const found: RecurringCharge[] = [];
  for (const id of new Set([request.id, ...line.map((each) => each.id)]))
    found.push(...(await modern.recurringCharges(String(id))));
  for (const id of line[0] ? await legacy.formerIds(line[0]) : [])
    found.push(...(await modern.recurringCharges(String(id))).filter(({ status }) => status === 'ACTIVE'));
  return found;
}

/** Each payment that the legacy server took stands on the request's date for that period. */
const paidPeriods = ({ passed }: Standing, calendar: Payment[]): Attempt[] =>
  calendar.slice(0, passed.length).flatMap((period, index) => {
    const charge = passed[index];
    return charge ? { ...period, isKept: charge.isKept } : [];
  });

const ownPayments = (subscription: LegacySubscription, horizon: Day) =>
  subscription.active ? paymentsOf(ownTerms(subscription), horizon) : [];

/** Unchanged, it bills as the request says: `migrate` has proven that, caps included, which the API does not show. */
function paymentsAhead({ subscription, change }: Standing, owed: Payment[], today: Day, horizon: Day): Payment[] {
  if (!subscription.active || change) return ownPayments(subscription, horizon);
  // One that is to bill on can be moved after its last legacy payment, but only until the request's next.
  const isTooLate = !hasPaymentLeft(subscription) && owed.some(({ date }) => date <= today);
  return isTooLate ? [] : owed;
}

export async function readLedger(servers: Servers, request: Request): Promise<Ledger> {
  const { legacy, modern } = servers;
  const { terms } = request;
  const line = await withSuccessors(servers, request.id);
  const recurringCharges = await recurringChargesOf(servers, request, line);
  const [original, ...successors] = line;
  const standing = original && (await standingOf(legacy, request, original));

  const today = servers.today();
  const horizon = horizonFor(today, [
    terms,
    ...line.filter(({ active }) => active).map(ownTerms),
    ...recurringCharges.flatMap(({ ahead }) => ahead ?? []),
  ]);
  const earlier = (standing?.earlier ?? []).map((date) => ({ date, amount: terms.amount }));
  const calendar = paymentsOf(terms, horizon);
  const owed = [...earlier, ...calendar.slice(standing?.passed.length)];

  const entries: Entry[][] = [];
  if (standing) {
    const payments = [...paidPeriods(standing, calendar), ...paymentsAhead(standing, owed, today, horizon)];
    entries.push(legacyEntries(standing.subscription, payments));
  }
  for (const successor of successors) {
    const charges = (await legacy.charges(successor.id)).filter(({ date }) => date >= terms.from);
    entries.push(legacyEntries(successor, [...charges, ...ownPayments(successor, horizon)]));
  }
  for (const each of recurringCharges) entries.push(await modernEntries(modern, each, horizon));
  const expected = [...earlier, ...calendar];
  return { request, line, standing, recurringCharges, expected, owed, entries: entries.flat() };
}
