import { createHash } from 'node:crypto';
import type { Tree } from '../../api/legacy/wire/tree.js';
import { UserError } from '../../values/errors.js';
import { nodeIn, nodesIn, textIn } from './legacy-reply.js';
import type { LegacyClient } from './legacy.js';

const PAGE_SIZE = 100;
/** Past either of these, the source is not following `offset`, and its list would never end. */
const MAX_STEPS_BACK = 50;
const MAX_REPEATED_RECORDS = 5_000;

export type ListName = 'plan' | 'gateway' | 'customer' | 'recurring' | 'charge';

type Key = number | string;

/** A record with no ID is known by all that it says. */
export const keyOf = (record: Tree): Key => Number(textIn(record, 'id')) || JSON.stringify(record);

/** Differs when a subscription's own fields do, or its customer or plan is another. */
function versionOf(subscription: Tree): string {
  const { customer, plan, ...terms } = subscription;
  const owners = ['customer', 'plan'].map((name) => textIn(nodeIn(subscription, name), 'id'));
  return createHash('sha1')
    .update(JSON.stringify([terms, owners]))
    .digest('base64');
}

/**
 * Reads one of the source's lists while it changes. `total_results` is wrong on the real server, so only an empty
 * page ends it. Oldest first puts new records at the end, and pages overlap by one record, which shows when
 * others have left the list and shifted it.
 */
export class Pager {
  /** The latest `total_results` above 0. Whatever the server counts, there are at least that many records in all. */
  claimedTotal = 0;
  /** How often a subscription came again with other terms. */
  changes = 0;
  readonly #method: `Get${string}`;
  readonly #versions = new Map<Key, string>();
  /** Since the last rewind. */
  readonly #seen = new Set<Key>();
  #offset = 0;
  #overlaps = false;
  #longestPage = 0;

  constructor(
    private readonly source: LegacyClient,
    private readonly name: ListName,
    private readonly filters: Record<string, number> = {},
  ) {
    this.#method = `Get${name.charAt(0).toUpperCase()}${name.slice(1)}s`;
  }

  get count(): number {
    return this.#versions.size;
  }

  get keys(): Key[] {
    return [...this.#versions.keys()];
  }

  /** Those that were in the list before the last rewind, and have not come since. */
  get departed(): Key[] {
    return this.keys.filter((key) => !this.#seen.has(key));
  }

  /** For a list whose records change, or join it in the middle as cancelled subscriptions join the inactive ones. */
  rewind(): this {
    [this.#offset, this.#overlaps] = [0, false];
    this.#seen.clear();
    return this;
  }

  /** Each page's new or changed records. Called again, it yields those that were added since. */
  async *pages(): AsyncGenerator<Tree[]> {
    let previous = '';
    let stepsBack = 0;
    while (stepsBack < MAX_STEPS_BACK && this.#offset < this.count + MAX_REPEATED_RECORDS) {
      const page = await this.#fetch();
      const keys = page.map(keyOf);
      if (this.#overlaps && !this.#seen.has(keys[0] ?? '')) {
        this.#stepBack();
        stepsBack++;
        previous = '';
        continue;
      }
      // A short list that ignores `offset` comes again.
      const isRepeat = page.length < PAGE_SIZE && keys.join() === previous;
      if (page.length === 0 || isRepeat) return this.#stepBack();
      previous = keys.join();

      const fresh = page.filter((record) => !this.#seen.has(keyOf(record)) && this.#seen.add(keyOf(record)));
      this.#overlaps = page.length > 1;
      this.#offset += Math.max(1, page.length - 1);
      if (fresh.length === 0) continue;
      stepsBack = 0;
      const news = fresh.filter((record) => this.#isNews(record));
      if (news.length > 0) yield news;
    }
    throw new UserError(`${this.source.name} does not page ${this.#method} in a steady order.`, 502);
  }

  #isNews(record: Tree): boolean {
    const [key, version] = [keyOf(record), this.name === 'recurring' ? versionOf(record) : ''];
    const earlier = this.#versions.get(key);
    this.#versions.set(key, version);
    if (earlier !== undefined && earlier !== version) this.changes++;
    return earlier !== version;
  }

  #stepBack(): void {
    this.#offset = Math.max(0, this.#offset - Math.max(1, this.#longestPage - 1));
    this.#overlaps = this.#offset > 0;
  }

  async #fetch(): Promise<Tree[]> {
    const { name, source } = this;
    const order = { sort: name === 'plan' ? 'id' : 'date', sort_dir: 'asc' };
    const reply = await source.get(this.#method, { ...this.filters, ...order, offset: this.#offset, limit: PAGE_SIZE });
    if (!('results' in reply || `${name}s` in reply))
      throw new UserError(`${source.name} answered ${this.#method} with no list.`, 502);
    const page = nodesIn(nodeIn(reply, `${name}s`), name);
    this.claimedTotal = Number(textIn(reply, 'total_results')) || this.claimedTotal;
    this.#longestPage = Math.max(this.#longestPage, page.length);
    return page;
  }
}
