import type { CatalogueName, PageWriter } from './page-writer.js';
import { Pager } from './pager.js';
import { isUnknownMethod, type LegacyClient } from '../clients/legacy.js';

/** On a busy source there is always something new, so catching up has to end somewhere. */
const MAX_CATCH_UPS = 3;

function reportShortfall(writer: PageWriter, record: string, pagers: Pager[]): void {
  const read = pagers.reduce((sum, { count }) => sum + count, 0);
  const claimed = Math.max(...pagers.map(({ claimedTotal }) => claimedTotal));
  if (read < claimed)
    writer.report({ record, id: '(list)', problem: `The source counts ${claimed}, and its pages held only ${read}.` });
}

/** Reads every list, owners before what they own, and then whatever changed in the meantime. */
export async function copyLists(source: LegacyClient, writer: PageWriter): Promise<void> {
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
          for await (const page of pager.pages()) await writer.writeCatalogue(name, page, deleted === 1);
        }
      } catch (error) {
        if (!isUnknownMethod(error)) throw error;
        writer.report({
          record: name,
          id: '(list)',
          problem: 'The source has no such list. Only those that other records name were copied.',
        });
      }
    }
  }

  async function copySubscriptions(pager: Pager): Promise<void> {
    for await (const page of pager.pages()) {
      if (await writer.lacksOwnersOf(page)) await copyCatalogue();
      await writer.writeSubscriptions(page);
    }
  }

  async function copyCharges(): Promise<void> {
    for await (const page of charges.pages()) {
      if (await writer.lacksSubscriptionsOf(page)) await copySubscriptions(active);
      if (await writer.lacksOwnersOf(page)) await copyCatalogue();
      await writer.writeCharges(page);
    }
  }

  // A new card cancels one subscription and makes another. Only a pass that finds nothing new has seen both or neither.
  for (let pass = 0, seen = -1; pass <= MAX_CATCH_UPS && active.count + inactive.count > seen; pass++) {
    seen = active.count + inactive.count;
    await copyCatalogue();
    await copySubscriptions(active);
    await copySubscriptions(inactive.rewind());
    await copyCharges();
  }

  for (const { name, pagers } of catalogue) reportShortfall(writer, name, pagers);
  reportShortfall(writer, 'subscription', [active, inactive]);
  reportShortfall(writer, 'charge', [charges]);
}
