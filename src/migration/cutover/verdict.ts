// What `verify` makes of a ledger. The worst finding decides.
import { CURRENCY } from '../../billing/resources.js';
import { formatDay, type Day } from '../../values/day.js';
import { dayAt } from '../../values/instant.js';
import { firstDivergence, showDivergence, type Payment } from '../calendar.js';
import type { RecurringCharge } from '../clients/modern-replies.js';
import type { Entry } from './entries.js';
import type { Ledger } from './ledger.js';
import { hasPaymentLeft, type LegacySubscription } from './legacy-side.js';
import { FROM_OTHER_EXPORT, bears, endedUnattended, isFromOtherExport } from './mark.js';
import { billedIn, byPeriod, doubledIn, type Periods } from './periods.js';
import type { Servers } from './servers.js';
import type { SubscriptionResult, VerifyOutcome } from './types.js';

type Verdict = Omit<SubscriptionResult<VerifyOutcome>, 'recurring_id'>;

interface Facts extends Ledger, Pick<Servers, 'mark' | 'zone'> {
  today: Day;
  activeLegacy: LegacySubscription[];
  activeModern: RecurringCharge[];
  periods: Periods;
  billed: Entry[];
}

/** The modern server's day may end after the legacy one's. */
const MODERN_GRACE_DAYS = 1;
/** A recurring charge that was last changed so soon after its creation is as its script made it. */
const CREATION_MS = 60_000;

const sentences = (...parts: (string | false | undefined)[]) => parts.filter(Boolean).join(' ') || undefined;
const finding = (outcome: VerifyOutcome, detail: string | undefined) => (detail ? { outcome, detail } : undefined);

function billedTwice(facts: Facts): string | undefined {
  const active = [
    ...facts.activeLegacy.map(({ id }) => `subscription ${id}`),
    ...facts.activeModern.map(({ id }) => `recurring charge ${id}`),
  ];
  const [first, ...more] = doubledIn(facts, facts.periods);
  return sentences(
    active.length > 1 && `Active at once: ${active.join(' and ')}.`,
    first && `The period of ${formatDay(first.date)} is billed by ${first.billers.join(' and by ')}.`,
    active.length <= 1 && more.length > 0 && `So are ${more.length} more.`,
  );
}

function overdue({ activeLegacy: [subscription], activeModern: [recurringCharge], today }: Facts): string | undefined {
  if (subscription && hasPaymentLeft(subscription) && subscription.next < today)
    return `The legacy server has not taken the payment of ${formatDay(subscription.next)}.`;
  const next = recurringCharge?.ahead?.from;
  if (next !== undefined && next + MODERN_GRACE_DAYS < today)
    return `The modern server has not taken the payment of ${formatDay(next)}.`;
  return undefined;
}

/** Nothing is owed from the day on which it was cancelled, if the modern server had taken it over by then. */
function cancelledOn({ line, recurringCharges, activeLegacy, activeModern, zone }: Facts): number {
  const lastToStop = recurringCharges.toSorted((a, b) => a.modified - b.modified).at(-1);
  if (activeLegacy.length + activeModern.length > 0 || !lastToStop?.isCancelled) return Infinity;
  const day = dayAt(lastToStop.modified, zone);
  return day < (line.at(-1)?.endedOn ?? day) ? Infinity : day;
}

/** A cutover has checked its own cards. Any card may be replaced later, so that is only worth knowing. */
function otherCard({ activeModern: [active], line, mark }: Facts) {
  const known = line.flatMap(({ lastFour }) => lastFour ?? []);
  if (!active?.lastFour || bears(mark, active) || known.length === 0 || known.includes(active.lastFour))
    return undefined;
  return {
    text: `It bills a card that ends in ${active.lastFour}, and the subscription's ends in ${known.at(-1)}.`,
    isAsMade: active.attempted === 0 && active.modified - active.created < CREATION_MS,
  };
}

/** What is wrong besides the dates and amounts. */
function faultIn(facts: Facts): string | undefined {
  const { standing, activeModern } = facts;
  const currency = activeModern[0]?.currency ?? CURRENCY;
  const card = otherCard(facts);
  if (!standing) return 'The legacy server has no such subscription.';
  if (currency !== CURRENCY) return `It bills in ${currency}.`;
  if (card?.isAsMade) return card.text;
  // What replaced it is in the ledger, and is judged by its payments.
  if (standing.subscription.successor !== undefined) return undefined;
  return standing.change && `The legacy subscription has changed. ${standing.change}`;
}

function departure(facts: Facts): Verdict | undefined {
  const { periods, billed, recurringCharges } = facts;
  const end = cancelledOn(facts);
  const expected = facts.expected.filter(({ date }) => date < end || periods.has(date));
  const divergence = firstDivergence<Payment>(expected, billed);
  if (!divergence) return undefined;

  const { date, actual } = divergence;
  const next = billed.find((entry) => entry.date > date);
  if (actual.length === 0 && !periods.has(date) && expected.some((each) => each.date === next?.date))
    return { outcome: 'not_billed', detail: `Nobody bills the period of ${formatDay(date)}.` };
  // A schedule that stops too soon by itself only differs.
  const isAbandoned = !facts.line.some(hasPaymentLeft) && recurringCharges.every(({ isCancelled }) => isCancelled);
  if (actual.length === 0 && !next && isAbandoned)
    return {
      outcome: 'not_billed',
      detail: sentences(`Neither server bills it from ${formatDay(date)} on.`, faultIn(facts)),
    };
  return { outcome: 'differs', detail: sentences(`${showDivergence(divergence)}.`, faultIn(facts)) };
}

function allIsWell(facts: Facts): Verdict {
  const { standing, owed, billed, mark, zone } = facts;
  const [[active], [subscription]] = [facts.activeModern, facts.activeLegacy];
  const declined = billed.filter(({ isDeclined }) => isDeclined).map(({ date }) => formatDay(date));
  const isOrphan =
    active &&
    standing?.hasRunOut === false &&
    bears(mark, active) &&
    endedUnattended(standing.subscription, active, zone);
  const [waiting] =
    subscription && subscription === standing?.subscription && !hasPaymentLeft(subscription) ? owed : [];
  const detail = sentences(
    declined.length > 0 && `Declined, and not paid since: ${declined.join(', ')}.`,
    isOrphan && 'The legacy subscription ended on a day when no cutover ran. Did the customer cancel?',
    waiting && `The legacy server has no payment left. Move it before ${formatDay(waiting.date)}.`,
    otherCard(facts)?.text,
  );
  if (active) return { outcome: 'moved', detail };
  return { outcome: waiting || facts.line.some(hasPaymentLeft) ? 'not_moved' : 'ended', detail };
}

export function verdictOn(ledger: Ledger, servers: Servers): Verdict {
  const { request, line, recurringCharges } = ledger;
  const { mark, zone } = servers;
  const periods = byPeriod(ledger);
  const activeLegacy = line.filter(({ active }) => active);
  const activeModern = recurringCharges.filter(({ status }) => status === 'ACTIVE');
  const billed = billedIn(ledger, periods);
  const facts = { ...ledger, mark, zone, today: servers.today(), activeLegacy, activeModern, periods, billed };
  const latest = activeModern[0] ?? recurringCharges.at(-1);
  const recurring_charge_id = latest?.id;

  const twice = finding('billed_twice', billedTwice(facts));
  if (twice) return { ...twice, recurring_charge_id, urgent: true };
  const wrong = finding('not_billed', overdue(facts)) ?? departure(facts) ?? finding('differs', faultIn(facts));
  if (!wrong) return { ...allIsWell(facts), recurring_charge_id };
  const isOutdated = latest && activeLegacy.length === 0 && isFromOtherExport(latest, mark, request);
  return { ...wrong, detail: sentences(isOutdated && FROM_OTHER_EXPORT, wrong.detail), recurring_charge_id };
}
