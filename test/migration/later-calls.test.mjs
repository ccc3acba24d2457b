import { expect } from 'chai';
import { DATABASES } from '../support/databases.mjs';
import { allOf, cardNumbered, openShop, paymentsOf, sharedEmulator } from '../support/shop.mjs';

const TERMS = [
  {},
  { occurrences: 3 },
  { occurrences: 1, interval: 45 },
  { occurrences: 4, free_trial: 50 },
  { end_date: '2030-06-04' },
  { interval: 100, end_date: '2030-05-01' },
];

const CALLS = {
  UpdateCreditCard: { credit_card: cardNumbered('5105105105105100') },
  UpdateRecurring: { end_date: '2031-01-01' },
  RecordSubscriptionPayment: { amount: '10' },
  CancelRecurring: {},
};

for (const dialect of ['receivepay', 'opengateway']) {
  it(`A copy of a ${dialect} account bills as its source does after later calls`, async () => {
    const emulator = await sharedEmulator(DATABASES[0]);
    const source = await openShop(emulator, { dialect });
    const { plan_id } = await source.call('NewPlan', { name: 'Two years', amount: '9', interval: 365, occurrences: 2 });
    const calls = [];
    for (const terms of [...TERMS, { plan_id, interval: 365 }]) {
      for (const [method, fields] of Object.entries(CALLS))
        calls.push([method, { recurring_id: await source.subscribe(terms), ...fields }]);
    }
    const { now } = await source.advance({ days: 35 });
    const { account: copy } = await emulator.importAccount({ from: source.urls.legacy, ...source.authentication, now });

    async function outcomeOn(account) {
      for (const call of calls) await account.call(...call);
      const active = await allOf(account, 'Recurring');
      await account.advance({ days: 800 });
      return { active, payments: await Promise.all(active.map(({ id }) => paymentsOf(account, id))) };
    }

    expect(await outcomeOn(copy)).to.deep.equal(await outcomeOn(source));
  });
}
