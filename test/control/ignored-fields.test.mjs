import { expect } from 'chai';
import { REQUEST_FORMS, openSqliteShop, toForm, treeOf } from '../legacy/wire.mjs';
import { serve } from '../support/processes.mjs';
import { modernVisa, request, visa } from '../support/shop.mjs';

const post = (shop, body) => request(shop.urls.legacy, { method: 'POST', body });
const latestOf = async (shop) => (await shop.requests()).at(-1);
const recur = { amount: '9.99', credit_card: visa, recur: { interval: 30 } };

describe('Ignored fields', () => {
  let shop;
  before(async () => (shop = await openSqliteShop()));

  for (const [form, write] of Object.entries(REQUEST_FORMS)) {
    it(`are named with their likely spelling, in ${form}`, async () => {
      const misspelt = { ...recur, free_trial: 7, colour: { of: 'money' }, recur: { interval: 30, occurences: 3 } };

      const { text, headers } = await post(shop, write(treeOf(shop, 'Recur', misspelt)));

      const { ignored_fields, likely_spellings } = await latestOf(shop);
      expect(ignored_fields).to.deep.equal(['recur.occurences', 'free_trial', 'colour']);
      expect(likely_spellings).to.deep.equal({
        'recur.occurences': 'recur.occurrences',
        free_trial: 'recur.free_trial',
      });
      expect(text).to.include('Subscription created.').and.not.include('occurences');
      expect(headers.has('x-emulator-reason')).to.equal(false);
    });
  }

  it('explain a refusal', async () => {
    const { card_num: card_number, ...rest } = visa;
    await shop.legacy('Recur', { ...recur, credit_card: { card_number, ...rest } });

    expect((await latestOf(shop)).likely_spellings).to.deep.equal({
      'credit_card.card_number': 'credit_card.card_num',
    });
  });

  it("are found in /v1's query and body, whose free-form data has none", async () => {
    const body = {
      amount: 100,
      autoCapture: false,
      unset: null,
      data: { any: 1 },
      method: { ...modernVisa, cvc: '123' },
    };
    await shop.v1('POST', '/charges?expand=all', body);

    const { ignored_fields, likely_spellings } = await latestOf(shop);
    expect(ignored_fields).to.deep.equal(['expand', 'autoCapture', 'method.cvc']);
    expect(likely_spellings).to.deep.equal({ autoCapture: 'auto_capture', 'method.cvc': 'method.cvv' });
  });

  it('include none that a handler reads itself', async () => {
    const other = await openSqliteShop();
    const { id } = await other.v1('POST', '/tokens', { ...modernVisa, public_key: other.public_key });
    await other.v1('POST', '/charges', { amount: 100, method: { id } });
    await other.call('NewGateway', { gateway_type: 'authnet', login_id: 'a', transaction_key: 'b', accept_visa: 1 });
    await other.call('NewGateway', { gateway_type: 'homemade', shibboleth: 'c' });

    expect((await other.requests()).map(({ ignored_fields }) => ignored_fields)).to.deep.equal([[], [], [], []]);
  });

  it('include a misspelt gateway setting', async () => {
    await shop.call('NewGateway', { gateway_type: 'authnet', transacton_key: 'b' });

    expect((await latestOf(shop)).likely_spellings).to.deep.equal({ transacton_key: 'transaction_key' });
  });

  it('show no card, key or credential that was sent as a name', async () => {
    const other = await openSqliteShop();
    const names = [visa.card_num, '4242_4242_4242_4242', other.secret_key, 'cvv737'];
    await other.legacy('GetPlans', Object.fromEntries(names.map((name) => [name, 'x'])));
    await post(other, `${toForm(treeOf(other, 'NewGateway', { gateway_type: 'exact' }))}&password=open&sesame`);

    const [plans, gateway] = await other.requests();
    expect(plans.ignored_fields).to.deep.equal(['***', '***', '***', '***']);
    expect(JSON.stringify([plans, gateway]).toLowerCase())
      .not.to.include(visa.card_num)
      .and.not.include(other.secret_key.toLowerCase())
      .and.not.include('sesame');
  });

  it("are in the server's log, where the console's reads are not", async () => {
    const server = await serve(['--database', ':memory:']);
    await request(`${server.url}/_emulator/accounts/1/overview`, { headers: { 'x-emulator-source': 'console' } });
    await request(`${server.url}/api`, {
      method: 'POST',
      body: 'api_id=demo&secret_key=demo-secret&type=GetPlans&limt=5',
    });

    await server.prints(/account 1 GetPlans ignored limt \(did you mean limit\?\)\n/);
    expect(server.output).not.to.include('/overview');
  });
});
