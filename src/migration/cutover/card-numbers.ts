import creditCardType from 'credit-card-type';
import { passesLuhn } from '../../billing/test-numbers.js';

/** Order numbers and timestamps are long too, so it takes a brand, a length of that brand and the check digit. */
const isCardNumber = (digits: string) =>
  digits.length >= 13 &&
  passesLuhn(digits) &&
  (creditCardType(digits).some(({ lengths }) => lengths.includes(digits.length)) || /^4\d{12}$/.test(digits));

/** Whether the text holds a full card number, in one piece or in groups, perhaps with its expiry beside it. */
export function hasCardNumber(text: string): boolean {
  for (const [run] of text.matchAll(/\d(?:[ \u00a0\u202f.-]{0,3}\d){12,}/g)) {
    const groups = run.split(/\D+/);
    for (const first of groups.keys()) {
      let digits = '';
      for (const group of groups.slice(first, first + 19)) {
        digits += group;
        if (digits.length <= 19 && isCardNumber(digits)) return true;
      }
    }
  }
  return false;
}
