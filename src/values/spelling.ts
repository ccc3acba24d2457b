import { closest, distance } from 'fastest-levenshtein';

const MAX_NAME_LENGTH = 64;

/** `startDate` and `start-date` are no distance from `start_date`. */
const lettersOf = (name: string) => name.toLowerCase().replace(/[^a-z\d]/g, '');

/** The first of the names that is closest to what was typed, if it is close enough to have been meant. */
export function likelySpelling(typed: string, names: readonly string[]): string | undefined {
  const letters = lettersOf(typed);
  if (letters === '' || letters.length > MAX_NAME_LENGTH || names.length === 0) return undefined;
  const candidates = names.map(lettersOf);
  const best = closest(letters, candidates);
  const [shorter = '', longer = ''] = [letters, best].sort((a, b) => a.length - b.length);
  const isTypo = distance(letters, best) <= (shorter.length < 3 ? 0 : shorter.length < 5 ? 1 : 2);
  // Such as `card_number` for `card_num`.
  const isCutShort = longer.startsWith(shorter) && shorter.length >= 4 && longer.length - shorter.length <= 4;
  return isTypo || isCutShort ? names[candidates.indexOf(best)] : undefined;
}

/** Empty if there are none. */
export const describeIgnored = (ignored: { field: string; likely: string | null }[]): string =>
  ignored.map(({ field, likely }) => `ignored ${field}${likely ? ` (did you mean ${likely}?)` : ''}`).join(', ');
