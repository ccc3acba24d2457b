import { isUnknownMethod, type LegacyClient } from '../clients/legacy.js';
import type { Findings } from './findings.js';
import { withSettings } from './gateway-settings.js';
import type { CatalogueName, PageWriter } from './page-writer.js';
import { Pager } from '../clients/pager.js';

/** On a busy source there is always something new, so catching up has to end somewhere. */
const MAX_PASSES = 4;

/** The real server's total is that of all the lists together, and ReceivePay's is each list's own. */
function checkLength(findings: Findings, record: string, pagers: Pager[], isTotalPerList: boolean): void {
  for (const lists of isTotalPerList ? pagers.map((pager) => [pager]) : [pagers]) {
    const read = new Set(lists.flatMap((pager) => pager.keys)).size;
    const claimed = Math.max(...lists.map(({ claimedTotal }) => claimedTotal));
    if (read >= claimed) continue;
    findings.odd({ record, id: '(list)', problem: `The source counts ${claimed}, and its pages held only ${read}.` });
    findings.doubt(`A list of ${record}s came short: the source counts ${claimed}, and gave ${read}.`);
  }
}

/** Reads every list, owners before what they own, and again until the subscriptions have stood still for a pass. */
export async function copyLists(source: LegacyClient, writer: PageWriter, isTotalPerList: boolean): Promise<void> {
  const { findings } = writer;
  const bothLists = (name: CatalogueName) => ({
    name,
    pagers: [0, 1].map((deleted) => new Pager(source, name, { deleted })),
  });
  const catalogue = [bothLists('plan'), bothLists('gateway'), bothLists('customer')];
  const active = new Pager(source, 'recurring', { active: 1 });
  const inactive = new Pager(source, 'recurring', { active: 0 });
  const charges = new Pager(source, 'charge');

  async function copyCatalogue(): Promise<void> {
    for (const { name, pagers } of catalogue) {
      try {
        for (const [deleted, pager] of pagers.entries()) {
          for await (const page of pager.pages()) {
            const records = name === 'gateway' && !deleted ? await withSettings(source, page) : page;
            await writer.writeCatalogue(name, records, deleted === 1);
          }
        }
      } catch (error) {
        if (!isUnknownMethod(error)) throw error;
        const problem = 'The source has no such list. Only those that other records name were copied.';
        findings.odd({ record: name, id: '(list)', problem });
      }
    }
  }

  async function copySubscriptions(pager: Pager): Promise<void> {
    for await (const page of pager.pages()) {
      if (await writer.lacksOwnersOf(page)) await copyCatalogue();
      await writer.writeSubscriptions(page, pager === active);
    }
  }

  async function copyCharges(): Promise<void> {
    for await (const page of charges.pages()) {
      if (await writer.lacksSubscriptionsOf(page)) await copySubscriptions(active);
      if (await writer.lacksOwnersOf(page)) await copyCatalogue();
      await writer.writeCharges(page);
    }
  }

  // A new card cancels one subscription and makes another, and a payment moves a date that was read before it. Only
  // a pass that finds no such change has seen both halves or neither. A subscription that is merely new harms nothing.
  const changesSoFar = () => active.changes + inactive.count + writer.paymentsAheadOfTerms;
  for (let pass = 1; pass <= MAX_PASSES; pass++) {
    const [changes, known] = [changesSoFar(), active.count];
    await copyCatalogue();
    await copySubscriptions(active.rewind());
    await copySubscriptions(inactive.rewind());
    await copyCharges();
    if (changesSoFar() === changes && active.count === known) break;
    if (changesSoFar() > changes && pass === MAX_PASSES)
      findings.doubt(`Subscriptions were still changing after ${pass} readings. Import again at a quieter hour.`);
  }

  const ended = new Set(inactive.keys);
  for (const key of active.departed) if (!ended.has(key)) findings.doubtSubscription('vanished', String(key));
  for (const { name, pagers } of catalogue) checkLength(findings, name, pagers, isTotalPerList);
  checkLength(findings, 'subscription', [active, inactive], isTotalPerList);
  checkLength(findings, 'charge', [charges], isTotalPerList);
}
