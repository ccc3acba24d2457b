// All that the two servers have billed and will bill for one request, beside what they should.
import { CURRENCY } from '../../billing/resources.js';
import { toSchedule } from '../../bridge/to-modern.js';
import type { Day } from '../../values/day.js';
import { dayAt } from '../../values/instant.js';
import type { Payment } from '../calendar.js';
import type { RecurringCharge } from '../clients/modern-replies.js';
import { historyOf } from './fit.js';
import type { LegacySubscription } from './legacy-side.js';
import { bears, endedUnattended } from './mark.js';
import type { Request } from './requests-file.js';
import type { Servers } from './servers.js';
import { standingOf } from './standing.js';
import { horizonFor, paymentsOf, type Terms } from './terms.js';

export interface Entry extends Payment {
  /** Such as `subscription 1000`. */
  biller: string;
  /** The money was kept, or is yet to be taken. Otherwise it was declined or given back. */
  isKept: boolean;
  isDeclined?: boolean;
}

export interface Ledger {
  /** The subscription, and those that replaced it. Empty if the legacy server does not know it. */
  legacyIds: number[];
  activeLegacy: LegacySubscription[];
  recurringCharges: RecurringCharge[];
  expected: Payment[];
  entries: Entry[];
  /** The legacy server had been paid for every day before this one when the request was made. */
  firstDay: Day;
  /** If it was cancelled on the modern side, nothing is owed from this day on. */
  cancelledOn: Day | undefined;
  /** What is wrong or doubtful, besides the dates and amounts. */
  fault: string | undefined;
  doubt: string | undefined;
}

const ownTerms = ({ amount, interval, next, end }: LegacySubscription): Terms => ({
  amount,
  schedule: toSchedule({ interval, start: next, end }),
  from: next,
  countLeft: Infinity,
  moneyLeft: Infinity,
});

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

export async function readLedger(servers: Servers, request: Request): Promise<Ledger> {
  const { legacy, modern, zone } = servers;
  const line = await withSuccessors(servers, request.id);
  const recurringCharges = await recurringChargesOf(servers, request, line);
  const [original] = line;
  const standing = original && (await standingOf(legacy, request, original));
  const activeLegacy = line.filter(({ active }) => active);

  const allTerms = [
    request.terms,
    ...activeLegacy.map(ownTerms),
    ...recurringCharges.flatMap(({ ahead }) => ahead ?? []),
  ];
  const horizon = horizonFor(servers.today(), allTerms);
  const { amount, from } = request.terms;
  const earlier = (standing?.earlier ?? []).map((date) => ({ date, amount }));
  const calendar = paymentsOf(request.terms, horizon);

  const entries: Entry[] = [];
  const enter = (biller: string, payments: (Payment & Partial<Entry>)[]) => {
    for (const { date, amount, isKept = true, isDeclined } of payments)
      entries.push({ date, amount, biller, isKept, isDeclined });
  };
  for (const subscription of line) {
    const biller = `subscription ${subscription.id}`;
    // Unchanged, it bills as the request says: `migrate` has proven that, caps included, which the API does not show.
    const isAsExported = subscription === original && !standing?.change;
    const passed = subscription === original ? (standing?.passed ?? []) : [];
    enter(
      biller,
      calendar
        .slice(0, passed.length)
        .flatMap((period, index) => (passed[index] ? { ...period, isKept: passed[index].isKept } : [])),
    );
    if (subscription !== original)
      enter(
        biller,
        (await legacy.charges(subscription.id)).filter(({ date }) => date >= from),
      );
    if (!subscription.active) continue;
    enter(
      biller,
      isAsExported ? [...earlier, ...calendar.slice(passed.length)] : paymentsOf(ownTerms(subscription), horizon),
    );
  }
  for (const each of recurringCharges) {
    const history = (await historyOf(modern, each)).filter(({ state }) => state !== 'IGNORED');
    const attempts = history.map((occurrence) => ({ ...occurrence, isDeclined: occurrence.state === 'FAILED' }));
    enter(`recurring charge ${each.id}`, [...attempts, ...(each.ahead ? paymentsOf(each.ahead, horizon) : [])]);
  }

  const active = recurringCharges.find(({ status }) => status === 'ACTIVE');
  const last = recurringCharges.at(-1);
  const isCancelled = !active && activeLegacy.length === 0 && last?.isCancelled;
  const isOrphan =
    active &&
    original &&
    !standing?.hasRunOut &&
    bears(servers.mark, active) &&
    endedUnattended(original, active, zone);
  return {
    legacyIds: line.map(({ id }) => id),
    activeLegacy,
    recurringCharges,
    expected: [...earlier, ...calendar],
    entries,
    firstDay: earlier[0]?.date ?? from,
    cancelledOn: isCancelled ? dayAt(last.modified, zone) : undefined,
    fault: faultIn(active, original, original?.successor ? undefined : standing?.change),
    doubt: isOrphan
      ? 'The legacy subscription ended on a day when no cutover ran. Did the customer cancel?'
      : undefined,
  };
}

function faultIn(
  active: RecurringCharge | undefined,
  original: LegacySubscription | undefined,
  change: string | undefined,
) {
  if (!original) return 'The legacy server has no such subscription.';
  if (active && active.currency !== CURRENCY) return `It bills in ${active.currency}.`;
  return change && `The legacy subscription has changed. ${change}`;
}
