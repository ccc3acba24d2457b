import type { Books } from '../../accounts/books.js';
import { imports } from '../../subscriptions/tables.js';
import { formatDay, type Day } from '../../values/day.js';
import { fingerprintOf } from '../fingerprint.js';

/** How an account stands to the source that it was imported from, if it has one. */
export interface Provenance {
  /** Why it may not bill as that source does. Any of them means that nothing is proven. */
  doubts: string[];
  /** The source's active subscriptions that it lacks. */
  leftOut: number;
  shiftMinutes: number;
}

const UNCHECKED =
  'This copy was reset, or imported by a release that checked neither dates nor gateways. Import it again.';

export async function provenanceOf(books: Books, today: Day): Promise<Provenance> {
  const [record] = await books.all(imports);
  // Only an import makes an account that holds its deliveries.
  if (!record) return { doubts: books.account.holds_deliveries ? [UNCHECKED] : [], leftOut: 0, shiftMinutes: 0 };

  const doubts = [...record.doubts];
  if (today > record.read_on) {
    const days = `The source was read on ${formatDay(record.read_on)}, and the copy's today is ${formatDay(today)}`;
    doubts.push(`${days}, so it lacks the new subscriptions, declines and cancellations since. Import it again.`);
  } else if ((await fingerprintOf(books)) !== record.fingerprint) {
    doubts.push(
      "The copy's subscriptions were changed after the import. Make the change on the source, and import it again.",
    );
  }
  return { doubts, leftOut: record.left_out, shiftMinutes: record.shift_minutes };
}
