// The legacy server's records, with their true dates.
import type { Tree } from '../../api/legacy/wire/tree.js';
import { ensure } from '../../values/collections.js';
import type { Day } from '../../values/day.js';
import { UserError } from '../../values/errors.js';
import { dayAt } from '../../values/instant.js';
import { parseMoney, type Cents } from '../../values/money.js';
import { quote } from '../../values/text.js';
import type { Payment } from '../calendar.js';
import { misfitIn, readDay, readInstant, type DateShift } from '../clients/date-shift.js';
import { nodeIn, textIn } from '../clients/legacy-reply.js';
import type { LegacyClient } from '../clients/legacy.js';
import { Refusal } from '../clients/remote.js';
import { Pager } from '../clients/pager.js';

export interface LegacySubscription {
  id: number;
  active: boolean;
  amount: Cents;
  interval: number;
  start: Day;
  /** The next payment, or the end if none is left. */
  next: Day;
  end: Day;
  endedOn: Day | undefined;
  /** The subscription that a new card or a renewal made in its place. */
  successor: number | undefined;
  customer_id: number | undefined;
  plan_id: number | undefined;
  lastFour: string | undefined;
  hasUrl: boolean;
  hasEmail: boolean;
}

export interface LegacyCharge extends Payment {
  isKept: boolean;
}

export const hasPaymentLeft = ({ active, next, end }: LegacySubscription): boolean => active && next < end;

const UNKNOWN_RECURRING_ID = '6002';

/** The server writes 0 for no ID. */
const idIn = (record: Tree | undefined, name: string) => Number(textIn(record, name)) || undefined;
const successorIn = (record: Tree) => idIn(record, 'updated') ?? idIn(record, 'renewed');
const wholeNumber = (text: string) => (/^[1-9]\d*$/.test(text) ? Number(text) : undefined);

function required<T>(record: Tree, name: string, parse: (text: string) => T | undefined): T {
  const value = parse(textIn(record, name));
  if (value !== undefined) return value;
  throw new UserError(
    `Legacy record ${textIn(record, 'id')} has the ${name} ${quote(textIn(record, name))}, which cannot be read.`,
  );
}

export class LegacySide {
  /** By customer: the subscription that each one replaced. */
  readonly #replacements = new Map<number, Promise<Map<number, number> | null>>();

  constructor(
    readonly client: LegacyClient,
    private readonly shift: DateShift,
  ) {}

  async subscription(recurring_id: number): Promise<LegacySubscription | undefined> {
    try {
      const record = nodeIn(await this.client.get('GetRecurring', { recurring_id }), 'recurring');
      if (record && idIn(record, 'id') === recurring_id) return this.#read(record);
      throw new UserError(`${this.client.name} answered GetRecurring without subscription ${recurring_id}.`, 502);
    } catch (error) {
      if (error instanceof Refusal && error.code === UNKNOWN_RECURRING_ID) return undefined;
      throw error;
    }
  }

  /** A subscription has a new ID after each new card or renewal. These are its earlier ones. */
  async formerIds({ id, customer_id }: LegacySubscription): Promise<number[]> {
    if (customer_id === undefined) return [];
    const replaced = await ensure(this.#replacements, customer_id, () => this.#replacementsOf(customer_id));
    const ids: number[] = [];
    for (let former = replaced?.get(id); former && !ids.includes(former); former = replaced?.get(former))
      ids.push(former);
    return ids;
  }

  /** Its successful charges, oldest first. */
  async charges(recurring_id: number): Promise<LegacyCharge[]> {
    const charges: LegacyCharge[] = [];
    for await (const page of new Pager(this.client, 'charge', { recurring_id }).pages()) {
      for (const record of page) {
        if (idIn(record, 'recurring_id') !== recurring_id || textIn(record, 'status') !== 'ok') continue;
        charges.push({
          date: required(record, 'date', (text) => this.#dayOfTime(text)),
          amount: required(record, 'amount', parseMoney),
          isKept: textIn(record, 'refunded') !== '1',
        });
      }
    }
    return charges;
  }

  /** The active subscriptions that have a price and a payment ahead, apart from these. */
  async billedBesides(known: Set<number>): Promise<number[]> {
    const ids: number[] = [];
    for await (const page of new Pager(this.client, 'recurring', { active: 1 }).pages()) {
      for (const record of page) {
        const isIdle = parseMoney(textIn(record, 'amount')) === 0 || record.next_charge_date === record.end_date;
        if (!isIdle && !known.has(Number(record.id))) ids.push(Number(record.id));
      }
    }
    return ids;
  }

  async #replacementsOf(customer_id: number): Promise<Map<number, number> | null> {
    const replaced = new Map<number, number>();
    for await (const page of new Pager(this.client, 'recurring', { active: 0, customer_id }).pages()) {
      for (const record of page) {
        const successor = successorIn(record);
        if (successor) replaced.set(successor, Number(record.id));
      }
    }
    return replaced.size > 0 ? replaced : null;
  }

  #dayOfTime(text: string): Day | undefined {
    const instant = readInstant(text, this.shift);
    return instant === undefined ? undefined : dayAt(instant, this.shift.zone);
  }

  #read(record: Tree): LegacySubscription {
    const misfit = misfitIn(record, this.shift);
    if (misfit)
      throw new UserError(
        `Subscription ${textIn(record, 'id')} has the ${misfit}, which the client's timezone does not explain.`,
      );
    const day = (name: string) => required(record, name, (text) => readDay(text, this.shift));
    const [customer, plan] = [nodeIn(record, 'customer'), nodeIn(record, 'plan')];
    const digits = textIn(record, 'card_last_four');
    return {
      id: Number(record.id),
      active: required(record, 'status', (text) => (/^(in)?active$/.test(text) ? text === 'active' : undefined)),
      amount: required(record, 'amount', parseMoney),
      interval: required(record, 'interval', wholeNumber),
      start: day('start_date'),
      next: day('next_charge_date'),
      end: day('end_date'),
      endedOn: this.#dayOfTime(textIn(record, 'cancel_date')),
      successor: successorIn(record),
      customer_id: idIn(customer, 'id') ?? idIn(customer, 'customer_id'),
      plan_id: idIn(plan, 'id'),
      lastFour: /^0?$/.test(digits) ? undefined : digits.padStart(4, '0'),
      hasUrl: [record, plan].some((each) => !/^0?$/.test(textIn(each, 'notification_url'))),
      hasEmail: textIn(customer, 'email') !== '',
    };
  }
}
