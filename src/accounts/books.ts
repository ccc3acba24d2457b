import type { Knex } from 'knex';
import { Counters } from '../store/counters.js';
import type { Connection } from '../store/driver.js';
import { Records } from '../store/records.js';
import { addDays, type Day } from '../values/day.js';
import type { Instant } from '../values/instant.js';
import type { Account } from './account.js';
import { timeOn } from './clock.js';

/** An account, its time and its records, for the length of one transaction. Every service takes this first. */
export class Books extends Records {
  /** The names of the API method being served, which a fault may be limited to. The daily run has none. */
  methods: readonly string[] = [];
  /** The messages that have gone into the outbox, to be sent. */
  readonly queued: { id: number; receiver: string }[] = [];

  /** Changes to `account` are stored with the commit. */
  constructor(
    knex: Knex,
    connection: Connection,
    readonly account: Account,
  ) {
    super(knex, connection, account.id, new Counters(account));
    account.clock_at = timeOn(account);
  }

  get now(): Instant {
    return this.account.clock_at;
  }

  get today(): Day {
    return this.account.today;
  }

  /** Today's daily run is over or under way, so this is the first day that new work can be planned for. */
  get tomorrow(): Day {
    return addDays(this.today, 1);
  }

  /** Counts something that a clock move reports. The count is the account's, since any request may do part of a run. */
  note(what: string): void {
    this.account.tallies[`noted:${what}`] = this.timesNoted(what) + 1;
  }

  timesNoted(what: string): number {
    return this.account.tallies[`noted:${what}`] ?? 0;
  }
}
