import { ensure, groupBy } from '../../values/collections.js';
import { fold } from '../../values/text.js';
import { inOrder, type Payment } from '../calendar.js';
import type { Ledger, Party } from './ledger.js';
import type { Series } from './series.js';

export interface Billed extends Payment {
  series: Series | undefined;
}

/** A payer in one account. */
export interface Side {
  isKnown: boolean;
  /** Oldest first. */
  payments: Billed[];
  series: Series[];
}

export interface Payer {
  /** The email, or else the name and the last four digits. */
  label: string;
  /** Others have this name and card, so nothing but an email could tell which is meant. */
  isAmbiguous: boolean;
  old: Side;
  ported: Side;
}

interface Sighting {
  ledger: Ledger;
  party: Party;
  email: string;
  card: string;
}

function sightingsIn(ledgers: Ledger[]): Sighting[] {
  const laterEmails = new Map<string, string>();
  for (const ledger of ledgers) {
    const inUse = new Set([...ledger.parties.values()].map(({ email }) => email));
    for (const [former, later] of ledger.laterEmails) if (!inUse.has(former)) laterEmails.set(former, later);
  }
  return ledgers.flatMap((ledger) =>
    [...ledger.parties.values()].map((party) => ({
      ledger,
      party,
      email: laterEmails.get(party.email) ?? party.email,
      card: `${fold(party.name)} ${party.lastFour}`,
    })),
  );
}

function sideOf(ledger: Ledger, sightings: Sighting[]): Side {
  const parties = sightings.filter((sighting) => sighting.ledger === ledger).map(({ party }) => party);
  const entries = parties.flatMap((party) => party.entries);
  const payments = entries.map(({ date, amount, status, currency, recurringChargeId }) => ({
    date,
    amount,
    status,
    currency,
    series: ledger.series.get(recurringChargeId ?? 0),
  }));
  const owned = parties.flatMap((party) => party.recurringChargeIds).map((id) => ledger.series.get(id));
  const series = new Set([...owned, ...payments.map((payment) => payment.series)]);
  return {
    isKnown: parties.length > 0,
    payments: inOrder(payments),
    series: [...series].filter((each) => each !== undefined),
  };
}

const labelOf = ({ email, party: { name, lastFour } }: Sighting) =>
  email || [name || 'No name', lastFour && `card ${lastFour}`].filter(Boolean).join(', ');

/**
 * Pairs the two accounts' payers by email. One without an email is known by name and last four digits. If those
 * belong to exactly one email, and either lacks a counterpart, the two are one payer.
 */
export function* matchPayers(old: Ledger, ported: Ledger): Generator<Payer> {
  const sightings = sightingsIn([old, ported]);
  const withEmail = sightings.filter(({ email }) => email);
  const byEmail = groupBy(withEmail, ({ email }) => email);
  const isInBoth = (group: Sighting[]) => new Set(group.map(({ ledger }) => ledger)).size === 2;
  const matchedEmails = new Set([...byEmail].filter(([, group]) => isInBoth(group)).map(([email]) => email));
  const emailsByCard = new Map<string, Set<string>>();
  for (const { card, email } of withEmail) ensure(emailsByCard, card, () => new Set<string>()).add(email);

  const unmerged: Sighting[][] = [];
  const withoutEmail = sightings.filter(({ email }) => !email);
  for (const [card, group] of groupBy(withoutEmail, ({ card }) => card)) {
    const [email, another] = emailsByCard.get(card) ?? [];
    const joins = email !== undefined && another === undefined && !(isInBoth(group) && matchedEmails.has(email));
    if (joins) byEmail.get(email)?.push(...group);
    else unmerged.push(group);
  }

  for (const group of [...byEmail.values(), ...unmerged]) {
    const [first] = group as [Sighting];
    const isAmbiguous = !first.email && (emailsByCard.get(first.card)?.size ?? 0) > 1;
    yield { label: labelOf(first), isAmbiguous, old: sideOf(old, group), ported: sideOf(ported, group) };
  }
}
