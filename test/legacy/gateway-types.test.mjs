import { expect } from 'chai';
import { GATEWAY_TYPES } from '../../dist/src/subscriptions/gateway-types.js';
import { cardNumbered, describeOnEachDatabase, paymentsOf, visa } from '../support/shop.mjs';
import { newGateway, newPlan, recur } from './helpers.mjs';

const buyer = { customer: { first_name: 'Ada', last_name: 'Tester' }, customer_ip_address: '192.0.2.1' };
const outcomeOf = ({ error, response_code }) => Number(error ?? response_code);

describeOnEachDatabase('Gateway types', (site) => {
  const openStrictShop = () => site.openShop({ dialect: 'opengateway' });

  it('each need every one of their settings, and show only the mode and the currency', async () => {
    const shop = await openStrictShop();

    for (const [type, { alias, settings }] of Object.entries(GATEWAY_TYPES)) {
      const given = Object.fromEntries(settings.map((name) => [name, `my-${name}`]));
      const lacking = { gateway_type: type, enabled: 1, ...given, [settings.at(-1) ?? 'enabled']: '' };
      expect((await shop.legacy('NewGateway', lacking)).error, type).to.equal(1004);

      const { gateway } = await shop.call('GetGateway', { gateway_id: await newGateway(shop, type, given) });
      expect(gateway).to.include({ name: type, alias });
      expect(Object.entries(gateway).slice(10)).to.deep.equal(
        settings.map((name) => [name, ['mode', 'currency'].includes(name) ? given[name] : '********']),
      );
    }
    expect(JSON.stringify([await shop.snapshot(), await shop.requests()])).not.to.match(/my-(?!mode|currency)/);
  });

  for (const dialect of ['receivepay', 'opengateway']) {
    it(`tell an importer the currency and whether they are enabled, in ${dialect}`, async () => {
      const shop = await site.openShop({ dialect });
      const gateway_id = await newGateway(shop, 'paypal_standard');
      const settings = { mode: 'live', user: 'u', pwd: 'p', signature: 's', currency: 'EUR' };

      await shop.call('UpdateGateway', { gateway_id, enabled: 0, ...settings });

      const { gateway } = await shop.call('GetGateway', { gateway_id });
      expect(gateway).to.include({ enabled: '0', mode: 'live', currency: 'EUR' });
    });
  }

  it('make any other name a test processor, even one that every object has', async () => {
    const shop = await openStrictShop();

    const gateway_id = await newGateway(shop, 'Constructor');

    expect((await shop.call('GetGateway', { gateway_id })).gateway).to.include({ alias: 'Constructor' });
    expect(outcomeOf(await recur(shop, {}, { gateway_id }))).to.equal(100);
  });

  it('book the payments as paid where no card is needed and none is sent', async () => {
    const shop = await openStrictShop();
    const gateway_id = await newGateway(shop, 'freshbooks');

    const id = await shop.subscribe({ interval: 1 }, { gateway_id, credit_card: undefined, ...buyer });
    await shop.advance({ days: 1 });

    expect(await paymentsOf(shop, id)).to.deep.equal(['2030-01-15 10.00', '2030-01-16 10.00']);
  });

  describe('where the dialects differ', () => {
    const charge = (shop, fields) => shop.legacy('Charge', { amount: '5', credit_card: visa, ...fields });
    const onQuantum = async (shop) => ({ gateway_id: await newGateway(shop, 'quantum') });
    const subscribed = async (shop) => recur(shop, {}, { ...(await onQuantum(shop)), ...buyer });

    async function refundAfter(shop, type, fields) {
      const { charge_id } = await charge(shop);
      await shop.call(type, { gateway_id: 1000, ...fields });
      return shop.legacy('Refund', { charge_id });
    }

    /** What `receivepay` and `opengateway` answer. */
    const CASES = {
      'a gateway with no settings': [400, 1004, (shop) => shop.legacy('NewGateway', { gateway_type: 'eway' })],
      'an alias alone': [401, 1004, (shop) => shop.legacy('UpdateGateway', { gateway_id: 1000, alias: 'New' })],
      'a card of no known brand': [1, 5008, (shop) => charge(shop, { credit_card: cardNumbered('6200000000000005') })],
      'no customer': [1, 5018, async (shop) => charge(shop, await onQuantum(shop))],
      'no IP address': [100, 5019, async (shop) => recur(shop, {}, await onQuantum(shop))],
      'a refund that the type lacks': [50, 5020, async (shop) => shop.legacy('Refund', await subscribed(shop))],
      'a refund on a deleted gateway': [50, 3000, (shop) => refundAfter(shop, 'DeleteGateway')],
      'a refund on a disabled gateway': [50, 5017, (shop) => refundAfter(shop, 'UpdateGateway', { enabled: 0 })],
      'a new card that the type does not take': [
        104,
        5016,
        async (shop) => shop.legacy('UpdateCreditCard', { ...(await subscribed(shop)), credit_card: visa }),
      ],
    };

    for (const [title, [lenient, strict, send]] of Object.entries(CASES)) {
      it(`${title} is ${lenient} or ${strict}`, async () => {
        expect(outcomeOf(await send(await site.openShop()))).to.equal(lenient);
        expect(outcomeOf(await send(await openStrictShop()))).to.equal(strict);
      });
    }

    it("receivepay keeps a plan's trial when free_trial is empty", async () => {
      const shop = await site.openShop();

      const reply = await recur(shop, { plan_id: await newPlan(shop, { free_trial: 7 }), free_trial: '' });

      expect(reply).to.include({ amount: '0.00', free_trial: 7 });
    });
  });

  it('take the five brands that the real server knows', async () => {
    const shop = await openStrictShop();

    for (const number of [
      '4222222222222',
      '5105105105105100',
      '378282246310005',
      '6011111111111117',
      '30569309025904',
    ]) {
      expect(outcomeOf(await recur(shop, {}, { credit_card: cardNumbered(number) })), number).to.equal(100);
    }
  });
});
