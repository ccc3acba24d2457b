import type { Account } from '../../accounts/account.js';
import type { Books } from '../../accounts/books.js';
import type { Directory } from '../../accounts/directory.js';
import type { Tree } from '../../api/legacy/wire/tree.js';
import type { Table } from '../../store/table.js';
import { withRecurringCharges } from '../../subscriptions/subscription.js';
import { customers, gateways, plans, subscriptions } from '../../subscriptions/tables.js';
import { dayAt } from '../../values/instant.js';
import { foreignOffsetIn, misfitIn, unsettledShift } from '../clients/date-shift.js';
import { nodeIn, textIn } from '../clients/legacy-reply.js';
import { Findings } from './findings.js';
import { keyOf } from '../clients/pager.js';
import { RecordReader, UnreadableRecord } from './record-reader.js';
import { startBilling } from './start-billing.js';
import { storeCustomer, storeGateway, storePlan } from './store-catalogue.js';
import { storeCharge } from './store-charge.js';
import { storeSubscription } from './store-subscription.js';
import type { Survey } from '../clients/survey.js';

const STARTED_AT_ONCE = 500;

const CATALOGUE = {
  plan: { table: plans as Table, store: storePlan },
  gateway: { table: gateways as Table, store: storeGateway },
  customer: { table: customers as Table, store: storeCustomer },
};
export type CatalogueName = keyof typeof CATALOGUE;

const idsIn = (page: (Tree | undefined)[], name: string) =>
  page.map((record) => Number(textIn(record, name))).filter((id) => Number.isSafeInteger(id) && id > 0);

const innerIds = (page: Tree[], name: string) =>
  idsIn(
    page.map((record) => nodeIn(record, name)),
    'id',
  );

/** Stores a source's pages in an account, each in a transaction of its own, so that memory stays flat. */
export class PageWriter {
  readonly findings = new Findings();
  /** The active subscriptions that could not be copied as such. */
  readonly leftOut = new Set<number | string>();
  /** Payments that are later than their subscription's `last_charge_date`, as when it was read before them. */
  paymentsAheadOfTerms = 0;
  readonly #chargedAtStart = new Set<number>();
  readonly #counts = new Map<string, number>();
  #hasReportedZone = false;

  constructor(
    private readonly directory: Directory,
    private readonly account: Account,
    private readonly survey: Survey,
    private readonly onProgress?: (text: string) => void,
  ) {}

  writeCatalogue(name: CatalogueName, page: Tree[], isDeletedList: boolean): Promise<void> {
    const { table, store } = CATALOGUE[name];
    const preload = (books: Books) => books.preload(table, idsIn(page, 'id'));
    return this.#write(name, page, preload, (books, record) => {
      const known = books.loadedIfAny(table, record.number('id'));
      const isDeleted = record.text('status') === 'deleted';
      if (!known) store(books, record, isDeleted || isDeletedList);
      else if (isDeleted) books.update(table, known, { deleted: true });
    });
  }

  writeSubscriptions(page: Tree[], isActiveList: boolean): Promise<void> {
    const preload = async (books: Books) => {
      await books.preload(subscriptions, idsIn(page, 'id'));
      await books.preload(customers, innerIds(page, 'customer'));
    };
    return this.#write('subscription', page, preload, async (books, record) => {
      this.#checkDates(record);
      const doubt = (kind: 'status' | 'left_out') => {
        record.doubt(kind);
        if (isActiveList) this.leftOut.add(keyOf(record.fields));
      };
      if (!/^(in)?active$/i.test(textIn(record.fields, 'status'))) doubt('status');
      await storeSubscription(books, record).catch((error: unknown) => {
        if (error instanceof UnreadableRecord) doubt('left_out');
        throw error;
      });
    });
  }

  writeCharges(page: Tree[]): Promise<void> {
    const preload = async (books: Books) => {
      await withRecurringCharges(books, await books.findBy(subscriptions, 'id', idsIn(page, 'recurring_id')));
      await books.preload(customers, innerIds(page, 'customer'));
    };
    return this.#write('charge', page, preload, async (books, record) => {
      const { subscription_id, created, status } = await storeCharge(books, record);
      const subscription = books.loadedIfAny(subscriptions, subscription_id);
      if (!subscription || status === 'failed') return;
      const day = dayAt(created, this.account.time_zone);
      if (day === subscription.start_date) this.#chargedAtStart.add(subscription.id);
      if (day > (subscription.last_charge_date ?? subscription.created_on)) this.paymentsAheadOfTerms++;
    });
  }

  /** Plans each active subscription's next payment, now that its history is in. */
  async startBilling(): Promise<void> {
    const startBatchAfter = async (books: Books, lastId: number) => {
      const batch = await books.select(subscriptions, (query) =>
        query.where('id', '>', lastId).orderBy('id').limit(STARTED_AT_ONCE),
      );
      const active = batch.filter((subscription) => subscription.active);
      for (const pair of await withRecurringCharges(books, active)) {
        await startBilling(books, pair, this.#chargedAtStart.has(pair[0].id), this.findings);
      }
      return batch.at(-1)?.id;
    };
    for (let lastId: number | undefined = 0; lastId !== undefined;) {
      const after: number = lastId;
      lastId = await this.directory.write(this.account.id, (books) => startBatchAfter(books, after));
    }
  }

  /** Whether the page names a customer, a plan or a gateway that has not been stored. */
  async lacksOwnersOf(page: Tree[]): Promise<boolean> {
    return (
      (await this.#lacksAny(customers, innerIds(page, 'customer'))) ||
      (await this.#lacksAny(plans, innerIds(page, 'plan'))) ||
      this.#lacksAny(gateways, idsIn(page, 'gateway_id'))
    );
  }

  /** A failed charge may name one that never existed, so only paid ones count. */
  lacksSubscriptionsOf(charges: Tree[]): Promise<boolean> {
    const paid = charges.filter((charge) => textIn(charge, 'status') === 'ok');
    return this.#lacksAny(subscriptions, idsIn(paid, 'recurring_id'));
  }

  async #lacksAny(table: Table, ids: number[]): Promise<boolean> {
    const wanted = [...new Set(ids)];
    const found = await this.directory.read(this.account.id, (books) =>
      books.count(table, (query) => query.whereIn('id', wanted)),
    );
    return found < wanted.length;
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
        const record = new RecordReader(kind, fields, this.survey.shift, this.findings);
        try {
          await store(books, record);
        } catch (error) {
          if (!(error instanceof UnreadableRecord)) throw error;
          record.odd(error.message);
        }
      }
    });
    this.#counts.set(kind, (this.#counts.get(kind) ?? 0) + page.length);
    this.onProgress?.(`Read ${[...this.#counts].map(([name, count]) => `${name}s: ${count}`).join(', ')}`);
  }

  #checkDates(record: RecordReader): void {
    const misfit = misfitIn(record.fields, this.survey.shift);
    if (misfit && !this.survey.isShiftGiven)
      throw unsettledShift(`its dates disagree: subscription ${record.text('id')} has ${misfit}, unlike the others`);
    if (misfit)
      record.odd(`Its ${misfit} is no midnight in the client's timezone. The day that it falls on was taken.`);

    const offset = this.#hasReportedZone ? undefined : foreignOffsetIn(record.fields, this.account.time_zone);
    if (!offset) return;
    this.#hasReportedZone = true;
    const problem = `The source's dates have the offset ${offset}, unlike the time zone ${this.account.time_zone}. Import again with the source's zone in --time-zone.`;
    record.odd(problem);
    this.findings.doubt(problem);
  }
}
