import type { DialectName } from '../accounts/settings.js';
import type { Books } from '../accounts/books.js';

/**
 * Where ReceivePay's documentation and the OpenGateway server disagree. Each switch has two values:
 * `receivepay` first, `opengateway` second.
 */
const SWITCHES = {
  /** Dates and times are full ISO timestamps, with the zone's offset. */
  writesIsoTimestamps: [false, true],
  /** Dates and times are moved by the client's `timezone`, and still carry the server's offset. */
  shiftsByClientTimezone: [false, true],
  /** A subscription's customer has `date_created`, and ChangeRecurringPlan returns `recurring_id`. */
  hasDocumentedExtras: [true, false],
  /** Codes 104 and 105 have texts of their own, and are numbers in JSON. */
  hasOwnCardUpdateTexts: [true, false],
  /** `total_results` counts what the filters match, and not every record. */
  totalFollowsFilters: [true, false],
  /** `occurrences` caps the payments, besides setting the end. */
  occurrencesCapPayments: [true, false],
  /** `number_occurrences` is payments made plus payments left, and not the term divided by the interval. */
  countsRealPayments: [true, false],
  /** A trial is added to `start_date`, and does not yield to it. */
  addsTrialToStartDate: [false, true],
  /** After a delay the first payment is still `amount`, and not the recurring amount. */
  delaysFirstAmount: [true, false],
  /** A plan's notification URL wins over the subscription's own. */
  planUrlWins: [false, true],
  /** UpdateCreditCard keeps an end or a count that was asked for. */
  newCardKeepsTerm: [true, false],
  /** "In a month" is today's day number in next month, even when that spills into the month after. */
  monthOverflows: [false, true],
  /** `new_customer` and `charge` are posted too, and every notification has `plan_id`. */
  postsDocumentedExtras: [true, false],
  /** `error_text` ends with the cause. */
  explainsErrors: [true, false],
  /** What the real server refuses is refused, even where the request makes sense and no document forbids it. */
  refusesWhatOriginalRefuses: [false, true],
  /** Where a quirk of the real server would change what is charged or leave something out of a reply, it is copied. */
  copiesCostlyQuirks: [false, true],
} as const;

export type Dialect = Record<keyof typeof SWITCHES, boolean>;

const dialectAt = (position: 0 | 1) =>
  Object.fromEntries(Object.entries(SWITCHES).map(([name, values]) => [name, values[position]])) as Dialect;

export const DIALECTS: Record<DialectName, Dialect> = { receivepay: dialectAt(0), opengateway: dialectAt(1) };

export const dialectOf = (books: Books): Dialect => DIALECTS[books.account.dialect];
