// How a project proves that its port to /v1 bills the same. Run it with `npx mocha examples/porting.test.mjs`.
import { expect } from 'chai';
import { startEmulator } from 'receivepay-emulator';

const DAY_MS = 86_400_000;
const plusDays = (date, days) => new Date(Date.parse(date) + days * DAY_MS).toISOString().slice(0, 10);
const card = { exp_month: 12, exp_year: 2035 };
const VISA = '4242424242424242';

/** The shop as it is. A coffee club: $2.99 for the first 30 days, then $9.99. A grinder costs three times $20. */
function oldShop(account) {
  const payer = ({ name, email }) => ({ credit_card: { card_num: VISA, name, ...card }, customer: { email } });
  const subscribe = async (person, amount, recur) =>
    (await account.call('Recur', { ...payer(person), amount, recur: { interval: 30, ...recur } })).recurring_id;
  return {
    join: (person) => subscribe(person, '2.99', { amount: '9.99' }),
    buyGrinder: (person) => subscribe(person, '20.00', { occurrences: 3 }),
    upgrade: (recurring_id) => account.call('UpdateRecurring', { recurring_id, amount: '14.99' }),
    leave: (recurring_id) => account.call('CancelRecurring', { recurring_id }),
  };
}

/** Its port, written from what `translate` gave for each call. `rhythm` is where a port tends to go wrong. */
function portedShop(account, rhythm) {
  async function subscribe({ name, email }, amount, terms) {
    const method = { type: 'card', number: VISA, name, email, ...card };
    const recur = { ...rhythm((await account.state()).today), ...terms };
    return (await account.modern('POST', '/charges', { amount, method, recur })).recurring_charge_id;
  }
  return {
    join: (person) => subscribe(person, 299, { amount: 999 }),
    buyGrinder: (person) => subscribe(person, 2000, { max_occurrences: 3 }),
    upgrade: (id) => account.modern('PATCH', `/recurring/charges/${id}`, { amount: 1499 }),
    leave: (id) => account.modern('POST', `/recurring/charges/${id}/cancel`),
  };
}

/** One story, told to either shop. */
async function scenario(shop, account) {
  const [ada, bo] = ['Ada', 'Bo'].map((name) => ({ name: `${name} Tester`, email: `${name}@example.com` }));
  const [adas, bos] = [await shop.join(ada), await shop.join(bo)];
  await account.advance({ days: 45 });
  await shop.upgrade(adas);
  await shop.buyGrinder(ada);
  await account.advance({ days: 60 });
  await shop.leave(bos);
}

describe('Example: porting a coffee club', () => {
  let emulator, old;
  const openAccount = () => emulator.createAccount({ now: '2030-01-15' });

  before(async () => {
    emulator = await startEmulator();
    old = await openAccount();
    await scenario(oldShop(old), old);
  });
  after(() => emulator.close());

  async function runPort(rhythm) {
    const account = await openAccount();
    await scenario(portedShop(account, rhythm), account);
    return account;
  }

  it('asks how a call is made in /v1', async () => {
    const credit_card = { card_num: VISA, name: 'Ada Tester', ...card };
    const shop = await openAccount();

    const { requests } = await shop.translate('Recur', { amount: '9.99', credit_card, recur: { interval: 30 } });

    expect(requests[0].body.recur).to.include({ interval_unit: 'DAY', interval_delay: 30, end: '2032-01-14' });
  });

  it('proves that the port bills the same', async () => {
    const ported = await runPort((today) => ({ interval_unit: 'DAY', interval_delay: 30, end: plusDays(today, 729) }));

    const { equal, message } = await old.compare(ported);

    expect(equal, message).to.equal(true);
  });

  it('catches a port that takes 30 days for a month', async () => {
    const ported = await runPort(() => ({ interval_unit: 'MONTH', interval_delay: 1 }));

    const { differences } = await old.compare(ported);

    expect(differences[0]).to.include({ payer: 'ada@example.com', date: '2030-02-14', cause: 'month_for_days' });
  });

  it('accepts, on purpose, that members are billed for more than two years', async () => {
    const ported = await runPort(() => ({ interval_unit: 'DAY', interval_delay: 30 }));

    const { equal, message } = await old.compare(ported, { ignore: ['default_end'] });

    expect(equal, message).to.equal(true);
  });
});
