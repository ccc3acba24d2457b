import type { DialectName } from '../../accounts/settings.js';
import { realTime, timeOn } from '../../accounts/clock.js';
import { openMerchant } from '../../billing/merchant.js';
import { accountValues, deleteAccount } from '../../runtime/account-lifecycle.js';
import type { Runtime } from '../../runtime/runtime.js';
import { DIALECTS } from '../../subscriptions/dialect.js';
import {
  charges,
  customers,
  gateways,
  importOddities,
  imports,
  plans,
  subscriptions,
} from '../../subscriptions/tables.js';
import type { ClientTimezone } from '../../values/client-timezone.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../values/day.js';
import { UserError } from '../../values/errors.js';
import { formatUtc, type Instant } from '../../values/instant.js';
import { LegacyClient, type LegacyClientOptions } from '../clients/legacy.js';
import { fingerprintOf } from '../fingerprint.js';
import { checkCopy } from './check-copy.js';
import { copyLists } from './copy-lists.js';
import type { Oddity } from './findings.js';
import { PageWriter } from './page-writer.js';
import { survey } from '../clients/survey.js';

export interface ImportOptions extends LegacyClientOptions {
  now?: Instant;
  time_zone?: string;
  client_timezone?: ClientTimezone;
  onProgress?: (text: string) => void;
}

const COUNTED = { plans, gateways, customers, subscriptions, charges };

export type ImportResult = Record<keyof typeof COUNTED, number> & {
  client_id: number;
  dialect: DialectName;
  now: string;
  date_shift_hours: number;
  oddities: Oddity[];
  doubts: string[];
};

const XML_ONLY: Oddity = {
  record: 'source',
  id: '(all)',
  problem: 'It answers only in XML, in which the real server garbles letters outside Latin-1. Names may be damaged.',
};

/** An import that was killed could not clear up after itself. Nobody has seen its account. */
async function removeAbandoned(runtime: Runtime): Promise<void> {
  const ids = await runtime.directory.idsWhere((query) => query.where('filling_since', '<', realTime() - DAY_MS));
  for (const id of ids) await deleteAccount(runtime, id);
}

async function copyFrom(
  source: LegacyClient,
  runtime: Runtime,
  { now, time_zone = 'UTC', client_timezone, onProgress }: ImportOptions,
): Promise<ImportResult> {
  const surveyed = await survey(source, time_zone, client_timezone);
  const { dialect, shift } = surveyed;
  await removeAbandoned(runtime);
  const name = `Imported from ${new URL(source.name).host}`.slice(0, 255);
  const values = {
    ...accountValues({ name, dialect, now, time_zone, holds_deliveries: true }),
    filling_since: realTime(),
  };
  const account = await runtime.directory.create(values, openMerchant);
  try {
    const writer = new PageWriter(runtime.directory, account, surveyed, onProgress);
    await copyLists(source, writer, DIALECTS[dialect].totalFollowsFilters);
    await writer.startBilling();
    if (source.gaveXml) writer.findings.odd(XML_ONLY);
    const { oddities } = writer.findings;
    const { doubts, fingerprint } = await runtime.directory.read(account.id, async (books) => ({
      doubts: [...surveyed.doubts, ...writer.findings.doubts, ...(await checkCopy(books))],
      fingerprint: await fingerprintOf(books),
    }));
    return await runtime.directory.write(account.id, async (books) => {
      books.account.filling_since = null;
      const shift_minutes = shift.ms / MINUTE_MS;
      books.insert(imports, {
        read_on: account.today,
        shift_minutes,
        left_out: writer.leftOut.size,
        fingerprint,
        doubts,
      });
      for (const { record, id, problem } of oddities) books.insert(importOddities, { record, record_id: id, problem });
      const counts = {} as Record<keyof typeof COUNTED, number>;
      for (const [kind, table] of Object.entries(COUNTED))
        counts[kind as keyof typeof COUNTED] = await books.count(table);
      const time = { now: formatUtc(timeOn(account)), date_shift_hours: shift.ms / HOUR_MS };
      return { client_id: account.id, dialect, ...time, ...counts, oddities, doubts };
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
