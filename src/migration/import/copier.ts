import type { Account } from '../../accounts/account.js';
import type { Books } from '../../accounts/books.js';
import type { Directory } from '../../accounts/directory.js';
import type { Tree } from '../../api/legacy/wire/tree.js';
import type { Table } from '../../store/table.js';
import { withRecurringCharges } from '../../subscriptions/subscription.js';
import { customers, gateways, plans, subscriptions } from '../../subscriptions/tables.js';
import { dayAt } from '../../values/instant.js';
import { Pager, type ListName } from './pager.js';
import { RecordReader, UnreadableRecord, type Oddity } from './record-reader.js';
import { nodeIn, textIn } from './reply.js';
import type { Source } from './source.js';
import { storeCustomer, storeGateway, storePlan } from './store-catalogue.js';
import { storeCharge } from './store-charge.js';
import { startBilling, storeSubscription } from './store-subscription.js';

const ACTIVATED_AT_ONCE = 500;

const idsIn = (page: (Tree | undefined)[], name: string) =>
  page.map((record) => Number(textIn(record, name))).filter((id) => Number.isSafeInteger(id) && id > 0);

/** Copies a source's lists into an account, a page to a transaction, so that memory stays flat. */
export class Copier {
  /** By their text, so that a transaction which runs twice reports once. */
  readonly #oddities = new Map<string, Oddity>();
  readonly #chargedAtStart = new Set<number>();
  readonly #counts = new Map<string, number>();
  #hasCheckedZone = false;

  constructor(
    private readonly source: Source,
    private readonly directory: Directory,
    private readonly account: Account,
    private readonly onProgress: (text: string) => void,
  ) {}

  /** Resolves to what was odd. */
  async copyAll(): Promise<Oddity[]> {
    const catalogue = [
      ...this.#catalogueOf('plan', plans, storePlan),
      ...this.#catalogueOf('gateway', gateways, storeGateway),
      ...this.#catalogueOf('customer', customers, storeCustomer),
    ];
    const copyCatalogue = async () => {
      for (const copy of catalogue) await copy();
    };
    const [active, inactive] = [1, 0].map((flag) => new Pager(this.source, 'recurring', { active: flag })) as [
      Pager,
      Pager,
    ];

    await copyCatalogue();
    await this.#copySubscriptions(active, copyCatalogue);
    await this.#copySubscriptions(inactive, copyCatalogue);
    for await (const page of new Pager(this.source, 'charge').pages()) {
      // A charge that is newer than the lists read so far may belong to a subscription that is too.
      const paid = page.filter((charge) => textIn(charge, 'status') === 'ok');
      if (await this.#lacksAny(subscriptions, idsIn(paid, 'recurring_id')))
        await this.#copySubscriptions(active, copyCatalogue);
      if (await this.#lacksOwners(page)) await copyCatalogue();
      await this.#copyCharges(page);
    }
    await this.#copySubscriptions(active, copyCatalogue);
    await copyCatalogue();

    await this.#startBilling();
    return [...this.#oddities.values()];
  }

  readonly #report = (oddity: Oddity) => void this.#oddities.set(Object.values(oddity).join(' '), oddity);

  /** The live list and the deleted one, each as a step that can be repeated to fetch what was added. */
  #catalogueOf(name: ListName, table: Table, store: (books: Books, record: RecordReader, deleted: boolean) => void) {
    return [0, 1].map((deleted) => {
      const pager = new Pager(this.source, name, { deleted });
      return async () => {
        for await (const page of pager.pages()) {
          await this.#write(
            name,
            page,
            (books) => books.preload(table, idsIn(page, 'id')),
            (books, record) => {
              const known = books.loadedIfAny(table, record.number('id'));
              const isDeleted = record.text('status') === 'deleted';
              if (!known) store(books, record, isDeleted || deleted === 1);
              else if (isDeleted) books.update(table, known, { deleted: true });
            },
          );
        }
      };
    });
  }

  async #copySubscriptions(pager: Pager, copyCatalogue: () => Promise<void>): Promise<void> {
    for await (const page of pager.pages()) {
      if (await this.#lacksOwners(page)) await copyCatalogue();
      const preload = async (books: Books) => {
        await books.preload(subscriptions, idsIn(page, 'id'));
        await books.preload(customers, this.#innerIds(page, 'customer'));
      };
      await this.#write('subscription', page, preload, (books, record) => {
        this.#checkZone(record);
        return storeSubscription(books, record);
      });
    }
  }

  #copyCharges(page: Tree[]): Promise<void> {
    const preload = async (books: Books) => {
      await withRecurringCharges(books, await books.findBy(subscriptions, 'id', idsIn(page, 'recurring_id')));
      await books.preload(customers, this.#innerIds(page, 'customer'));
    };
    return this.#write('charge', page, preload, async (books, record) => {
      const { subscription_id, created, status } = await storeCharge(books, record);
      const subscription = books.loadedIfAny(subscriptions, subscription_id);
      const isAtStart = subscription?.start_date === dayAt(created, this.account.time_zone);
      if (isAtStart && status !== 'failed') this.#chargedAtStart.add(subscription.id);
    });
  }

  async #startBilling(): Promise<void> {
    for (let lastId: number | undefined = 0; lastId !== undefined;) {
      const after: number = lastId;
      lastId = await this.directory.write(this.account.id, async (books) => {
        const batch = await books.select(subscriptions, (query) =>
          query.where('id', '>', after).orderBy('id').limit(ACTIVATED_AT_ONCE),
        );
        for (const pair of await withRecurringCharges(
          books,
          batch.filter(({ active }) => active),
        )) {
          await startBilling(books, pair, this.#chargedAtStart.has(pair[0].id), this.#report);
        }
        return batch.at(-1)?.id;
      });
    }
  }

  async #write(
    kind: string,
    page: Tree[],
    preload: (books: Books) => Promise<void>,
    store: (books: Books, record: RecordReader) => void | Promise<void>,
  ): Promise<void> {
    await this.directory.write(this.account.id, async (books) => {
      await preload(books);
      for (const fields of page) {
        const record = new RecordReader(kind, fields, this.account.time_zone, this.#report);
        try {
          await store(books, record);
        } catch (error) {
          if (!(error instanceof UnreadableRecord)) throw error;
          record.odd(error.message);
        }
      }
    });
    this.#counts.set(kind, (this.#counts.get(kind) ?? 0) + page.length);
    this.onProgress(`Read ${[...this.#counts].map(([name, count]) => `${count} ${name}s`).join(', ')}`);
  }

  #innerIds(page: Tree[], name: string): number[] {
    return idsIn(
      page.map((record) => nodeIn(record, name)),
      'id',
    );
  }

  async #lacksOwners(page: Tree[]): Promise<boolean> {
    return (
      (await this.#lacksAny(customers, this.#innerIds(page, 'customer'))) ||
      (await this.#lacksAny(plans, this.#innerIds(page, 'plan'))) ||
      this.#lacksAny(gateways, idsIn(page, 'gateway_id'))
    );
  }

  #lacksAny(table: Table, ids: number[]): Promise<boolean> {
    const wanted = [...new Set(ids)];
    return this.directory.read(
      this.account.id,
      async (books) => (await books.count(table, (query) => query.whereIn('id', wanted))) < wanted.length,
    );
  }

  #checkZone(record: RecordReader): void {
    const offset = this.#hasCheckedZone ? undefined : record.foreignOffset('start_date');
    if (!offset) return;
    this.#hasCheckedZone = true;
    record.odd(
      `The source's dates have the offset ${offset}, unlike the time zone ${this.account.time_zone}. Import again with the source's zone.`,
    );
  }
}
