import { LAST_DAY } from '../../values/day.js';
import { UserError } from '../../values/errors.js';
import { isNumericId, quote } from '../../values/text.js';
import type { Entry } from './book.js';
import { keptOutBy } from './decisions.js';

/** Which subscriptions are to bill on past their end: those with one of these decisions or IDs. */
export type BillOn = ReadonlySet<string>;

/** A choice may itself be a list, as it is typed or pasted from a spreadsheet. */
export function readBillOn(choices: readonly (string | number)[], entries: Entry[]): BillOn {
  const unmatched = new Set<number>();
  const words =
    choices
      .join()
      .toLowerCase()
      .match(/[^\s,;]+/g) ?? [];
  const billOn = words.map((text) => {
    if (text === 'default_end' || text === 'early_end') return text;
    if (!isNumericId(text))
      throw new UserError(`To bill on, name default_end, early_end or recurring IDs. Received ${quote(text)}.`);
    unmatched.add(Number(text));
    return String(Number(text));
  });
  for (const entry of entries) {
    const reason = unmatched.delete(entry.id) && keptOutBy(entry);
    if (reason) throw new UserError(`Subscription ${entry.id} cannot bill on, because it has no request: ${reason}.`);
  }
  if (unmatched.size > 0)
    throw new UserError(`To bill on, a subscription must be active. These are not: ${[...unmatched].join(', ')}.`);
  return new Set(billOn);
}

export const isToBillOn = (billOn: BillOn, entry: Entry): boolean =>
  !keptOutBy(entry) && (billOn.has(String(entry.id)) || billOn.has(`${entry.endKind}_end`));

/** The same subscription, had it never been given an end or a cap. */
export const withoutEnd = (entry: Entry): Entry => ({
  ...entry,
  next_charge_date: entry.nextOnSchedule,
  end_date: LAST_DAY,
  countLeft: Infinity,
  moneyLeft: Infinity,
  modernSchedule: entry.modernSchedule && { ...entry.modernSchedule, end: null },
});
