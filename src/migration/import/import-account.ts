import type { DialectName } from '../../accounts/account.js';
import { realTime, timeOn } from '../../accounts/clock.js';
import { openMerchant } from '../../billing/merchant.js';
import { accountValues, deleteAccount } from '../../runtime/account-lifecycle.js';
import type { Runtime } from '../../runtime/runtime.js';
import { charges, customers, gateways, importOddities, plans, subscriptions } from '../../subscriptions/tables.js';
import { DAY_MS } from '../../values/day.js';
import { UserError } from '../../values/errors.js';
import { formatUtc, type Instant } from '../../values/instant.js';
import { copyLists } from './copy-lists.js';
import { PageWriter } from './page-writer.js';
import type { Oddity } from './record-reader.js';
import { nodeIn, textIn } from '../clients/legacy-reply.js';
import { LegacyClient, isUnknownMethod, type LegacyClientOptions } from '../clients/legacy.js';

export interface ImportOptions extends LegacyClientOptions {
  now?: Instant;
  time_zone?: string;
  onProgress?: (text: string) => void;
}

const COUNTED = { plans, gateways, customers, subscriptions, charges };

export type ImportResult = Record<keyof typeof COUNTED, number> & {
  client_id: number;
  dialect: DialectName;
  now: string;
  oddities: Oddity[];
};

/** The first date that the source shows gives it away: only OpenGateway writes a `T` in it. */
async function dialectOf(source: LegacyClient): Promise<DialectName> {
  for (const name of ['Recurring', 'Customer', 'Gateway']) {
    const reply = await source.get(`Get${name}s`, { limit: 1 }).catch((error: unknown) => {
      if (!isUnknownMethod(error)) throw error;
      return undefined;
    });
    const list = nodeIn(reply, `${name.toLowerCase()}s`);
    const created = textIn(nodeIn(list, name.toLowerCase()), 'date_created');
    if (/^\d{4}-/.test(created)) return created.includes('T') ? 'opengateway' : 'receivepay';
  }
  return 'receivepay';
}

/** An import that was killed could not clear up after itself. Nobody has seen its account. */
async function removeAbandoned(runtime: Runtime): Promise<void> {
  const ids = await runtime.directory.idsWhere((query) => query.where('filling_since', '<', realTime() - DAY_MS));
  for (const id of ids) await deleteAccount(runtime, id);
}

async function copyFrom(
  source: LegacyClient,
  runtime: Runtime,
  { now, time_zone, onProgress }: ImportOptions,
): Promise<ImportResult> {
  const dialect = await dialectOf(source);
  await removeAbandoned(runtime);
  const name = `Imported from ${new URL(source.name).host}`.slice(0, 255);
  const values = {
    ...accountValues({ name, dialect, now, time_zone, holds_deliveries: true }),
    filling_since: realTime(),
  };
  const account = await runtime.directory.create(values, openMerchant);
  try {
    const writer = new PageWriter(runtime.directory, account, onProgress);
    await copyLists(source, writer);
    await writer.startBilling();
    const { oddities } = writer;
    return await runtime.directory.write(account.id, async (books) => {
      books.account.filling_since = null;
      for (const { record, id, problem } of oddities) books.insert(importOddities, { record, record_id: id, problem });
      const counts = {} as Record<keyof typeof COUNTED, number>;
      for (const [kind, table] of Object.entries(COUNTED))
        counts[kind as keyof typeof COUNTED] = await books.count(table);
      return { client_id: account.id, dialect, now: formatUtc(timeOn(account)), ...counts, oddities };
    });
  } catch (error) {
    await deleteAccount(runtime, account.id).catch(runtime.report);
    throw error;
  }
}

/** Copies a legacy server's records into a new account, which appears whole or not at all. */
export async function importAccount(runtime: Runtime, options: ImportOptions): Promise<ImportResult> {
  const source = new LegacyClient(options);
  try {
    return await copyFrom(source, runtime, options);
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${error.message} Nothing was imported.`, error.status) : error;
  } finally {
    source.close();
  }
}
