// What is to become of one subscription: its decisions, its request, and the payments that the request must make.
import { addDays, earlierOf, laterOf, type Day } from '../../values/day.js';
import { sumOf, type Payment } from '../calendar.js';
import { isToBillOn, withoutEnd, type BillOn } from './bill-on.js';
import type { Entry } from './book.js';
import { decisionsFor, keptOutBy, type Decisions } from './decisions.js';
import { expectedPayments, legacyPayments } from './expected-payments.js';
import type { Group } from './groups.js';
import { modernRequest } from './modern-request.js';

/** A subscription may have no end, and a proof must have one. */
export const HORIZON_YEARS = 100;
export const MIN_YEARS_BILLED_ON = 4;
const MONTHS_FOR_INTERVAL = new Map([
  [30, 1],
  [90, 3],
  [365, 12],
]);

export interface CaseOptions {
  today: Day;
  cutover: Day;
  openEndedDays: number;
  calendarMonths: boolean;
  billOn: BillOn;
  /** Replaced in tests, to show that the proof catches a wrong translation. */
  translate?: typeof modernRequest;
}

export interface Case {
  entry: Entry;
  group: Group;
  decisions: Decisions;
  /** The payments after the cutover, as the legacy server would take them. */
  before: Payment[];
  /** Its line in `requests.jsonl`. */
  request?: string;
  months?: number;
  billsOn: boolean;
  /** What the request must bill, up to the horizon. */
  expected: Payment[];
  horizon: Day;
}

const yearsAfter = (day: Day, years: number) => addDays(day, Math.round(years * 365.25));

/** A payment and a year past the end that was lifted show that it is gone. Nearly all share the shortest horizon. */
function horizonPastEnd({ end_date, nextOnSchedule, interval }: Entry, cutover: Day): Day {
  const days = Math.max(end_date, nextOnSchedule, cutover) + interval - cutover;
  return yearsAfter(cutover, Math.max(MIN_YEARS_BILLED_ON, Math.ceil(days / 365.25) + 1));
}

const isStoppedByCap = (entry: Entry, remaining: Payment[], horizon: Day) =>
  legacyPayments({ ...withoutEnd(entry), end_date: entry.end_date }, horizon).length > remaining.length;

export function caseFor(entry: Entry, options: CaseOptions): Case {
  const { today, cutover, openEndedDays, calendarMonths, billOn, translate = modernRequest } = options;
  const farthest = yearsAfter(cutover, HORIZON_YEARS);
  const isAfterCutover = ({ date }: Payment) => date > cutover;
  const remaining = legacyPayments(entry, farthest);
  const before = remaining.filter(isAfterCutover);
  const isEndless = entry.end_date > farthest;
  const billsOn = isToBillOn(billOn, entry);
  const decisions = decisionsFor({ entry, today, cutover, openEndedDays, remaining, isEndless, billsOn });

  const terms = billsOn ? withoutEnd(entry) : entry;
  const horizon = billsOn ? earlierOf(horizonPastEnd(entry, cutover), farthest) : farthest;
  // A next payment beyond the horizon is still a payment, and needs its request.
  const planned = legacyPayments(terms, laterOf(horizon, terms.next_charge_date));
  const [taken, ahead] = [planned.filter((payment) => !isAfterCutover(payment)), planned.filter(isAfterCutover)];
  const first = ahead[0]?.date;
  const subject = { entry, decisions, before, billsOn, horizon };
  const keptOut = keptOutBy(entry);
  if (keptOut || first === undefined)
    return { ...subject, group: keptOut ?? (decisions.overdue ? 'overdue' : 'nothing_left'), expected: [] };

  const months = calendarMonths && !entry.modernSchedule ? MONTHS_FOR_INTERVAL.get(entry.interval) : undefined;
  const remainder = {
    first,
    months,
    countLeft: terms.countLeft - taken.length,
    moneyLeft: terms.moneyLeft - sumOf(taken),
    liftedEnd: billsOn ? entry.end_date : undefined,
    liftedCap: billsOn && isStoppedByCap(entry, remaining, farthest) ? before.length : undefined,
  };
  const expected = expectedPayments(terms, ahead, remainder, horizon);
  // A short February can fit one more month before the end. Nobody is to pay more often than they would have.
  if (!billsOn && expected.length > ahead.length) remainder.countLeft = expected.length = ahead.length;
  return { ...subject, group: 'request', months, expected, request: JSON.stringify(translate(terms, remainder)) };
}
