import type { Tree } from '../../api/legacy/wire/tree.js';
import { UserError } from '../../values/errors.js';
import { nodeIn, nodesIn, textIn } from './reply.js';
import type { Source } from './source.js';

const PAGE_SIZE = 100;
const MAX_PAGES_WITH_NOTHING_NEW = 50;

export type ListName = 'plan' | 'gateway' | 'customer' | 'recurring' | 'charge';

/** A record with no ID is known by all that it says. */
const keyOf = (record: Tree): number | string => Number(textIn(record, 'id')) || JSON.stringify(record);

/**
 * Reads one of the source's lists while it changes. `total_results` is wrong on the real server, so only an empty
 * page ends it. Oldest first puts new records at the end, and pages overlap by one record, which shows when
 * others have left the list and shifted it.
 */
export class Pager {
  readonly #seen = new Set<number | string>();
  #offset = 0;
  #overlaps = false;

  constructor(
    private readonly source: Source,
    private readonly name: ListName,
    private readonly filters: Record<string, number> = {},
  ) {}

  /** Each page's new records. Called again, it yields those that were added since. */
  async *pages(): AsyncGenerator<Tree[]> {
    let previous = '';
    for (let idlePages = 0; idlePages < MAX_PAGES_WITH_NOTHING_NEW; idlePages++) {
      const page = await this.#fetch();
      const keys = page.map(keyOf);
      if (this.#overlaps && !this.#seen.has(keys[0] ?? '')) {
        this.#stepBack();
        continue;
      }
      // A short list that ignores `offset` comes again, and is whole.
      const isRepeat = page.length < PAGE_SIZE && keys.join() === previous;
      if (page.length === 0 || isRepeat) return this.#stepBack();
      previous = keys.join();

      const fresh = page.filter((record) => !this.#seen.has(keyOf(record)) && this.#seen.add(keyOf(record)));
      this.#overlaps = page.length > 1;
      this.#offset += Math.max(1, page.length - 1);
      if (fresh.length === 0) continue;
      idlePages = 0;
      yield fresh;
    }
    throw new UserError(`${this.source.name} keeps sending the same ${this.name}s, whatever the offset.`, 502);
  }

  #stepBack(): void {
    this.#offset = Math.max(0, this.#offset - PAGE_SIZE + 1);
    this.#overlaps = this.#offset > 0;
  }

  async #fetch(): Promise<Tree[]> {
    const { name } = this;
    const method = `Get${name.charAt(0).toUpperCase()}${name.slice(1)}s` as const;
    const order = { sort: name === 'plan' ? 'id' : 'date', sort_dir: 'asc' };
    const reply = await this.source.get(method, { ...this.filters, ...order, offset: this.#offset, limit: PAGE_SIZE });
    if (!('results' in reply || `${name}s` in reply)) {
      throw new UserError(`${this.source.name} answered ${method} with no list.`, 502);
    }
    return nodesIn(nodeIn(reply, `${name}s`), name);
  }
}
