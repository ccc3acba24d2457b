import { modernVisa, visa } from '../support/shop.mjs';

export const ADA = 'ada@example.com';
export const EVERY_30_DAYS = { interval_unit: 'DAY', interval_delay: 30 };
export const MONTHLY = { interval_unit: 'MONTH', interval_delay: 1 };
/** The last day of a subscription with no end that starts on 15 January 2030. */
export const DEFAULT_END = '2032-01-14';

/** Two accounts on 15 January 2030, with the usual calls of the old code and of a port. */
export async function openPair(site, oldOptions = {}, portedOptions = oldOptions) {
  const [old, ported] = [await site.openShop(oldOptions), await site.openShop(portedOptions)];
  const legacyPayer = ({ email = ADA, card, ...fields }) => ({
    credit_card: { ...visa, ...card },
    customer: { email },
    ...fields,
  });
  const charge = ({ email = ADA, card, ...fields } = {}) =>
    ported.modern('POST', '/charges', { amount: 1000, method: { ...modernVisa, email, ...card }, ...fields });
  return {
    old,
    ported,
    recur: (recur, fields = {}) => old.subscribe(recur, legacyPayer(fields)),
    chargeOld: (fields = {}) => old.call('Charge', { amount: '10.00', ...legacyPayer(fields) }),
    charge,
    /** With no arguments, it is the faithful port of `recur()`. */
    port: (recur, fields) => charge({ recur: { ...EVERY_30_DAYS, end: DEFAULT_END, ...recur }, ...fields }),
    advance: (days) => Promise.all([old.advance({ days }), ported.advance({ days })]),
    compare: (options) => old.compare(ported, options),
    /** Such as `['ada@example.com 2030-02-14 month_for_days']`. */
    differences: async (...ignore) =>
      (await old.compare(ported, { ignore })).differences.map(({ payer, date, cause }) =>
        [payer, date, cause].join(' ').trim(),
      ),
  };
}

export const kindsOf = (notes) => notes.map((note) => note.split(':')[0]);

export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It should have been refused.')),
    (error) => error,
  );
