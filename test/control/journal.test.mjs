import { expect } from 'chai';
import { newApiId } from '../../dist/src/accounts/keys.js';
import { maskFields } from '../../dist/src/api/http/mask.js';
import { itAtLength } from '../support/repeats.mjs';
import { describeOnEachDatabase, modernVisa, request, visa } from '../support/shop.mjs';

describeOnEachDatabase('The request journal', (site) => {
  it('has the calls to both APIs, with the reason for each error', async () => {
    const shop = await site.openShop({ dialect: 'opengateway' });
    await shop.subscribe();
    await shop.legacy('Recur', { amount: 'ten' });
    await shop.rest('POST', '/charges', { amount: 0, method: modernVisa });
    await shop.legacy('GetPlans', { secret_key: 'wrong' });
    await request(shop.urls.legacy, {
      method: 'POST',
      body: `<request><api_id>${shop.api_id}</api_id>\n<type></request>`,
    });

    const entries = await shop.requests();

    expect(entries.map(({ method, code, reason }) => [method, code, reason])).to.deep.equal([
      ['Recur', '100', null],
      ['Recur', '5009', 'amount must be an amount from 0 to 99999999.99, such as 9.99, not "ten".'],
      ['POST /v1/charges', 'invalid_data', 'amount: Amount is less than the minimum value'],
      ['GetPlans', '1001', 'No account has this api_id and secret_key.'],
      ['', '1000', 'The XML is malformed at line 2, column 16: unexpected close tag.'],
    ]);
    expect(entries[0].reply).to.include('Subscription created.');
  });

  it('masks card numbers, CVVs, keys and credentials', async () => {
    const shop = await site.openShop();
    await shop.subscribe({}, { note: `paid with ${visa.card_num}` });
    await shop.call('NewGateway', { gateway_type: 'authnet', login_id: 'merchant-login' });

    const [{ fields: recur }, { fields: gateway }] = await shop.requests();

    expect(recur.credit_card).to.deep.equal({ ...visa, card_num: '************4242', cvv: '***' });
    expect(recur).to.deep.include({
      note: 'paid with ************4242',
      authentication: { api_id: shop.api_id, secret_key: '***' },
    });
    expect(gateway).to.include({ gateway_type: 'authnet', login_id: '***' });
  });

  it('can be cleared', async () => {
    const shop = await site.openShop();
    await shop.call('GetPlans');

    const { body } = await shop.control('DELETE', '/requests');
    await shop.call('GetGateways');

    expect(body).to.deep.equal({ removed: 1 });
    expect((await shop.requests()).map(({ method }) => method)).to.deep.equal(['GetGateways']);
  });

  itAtLength('keeps the latest 1,000', async () => {
    const shop = await site.openShop();
    for (let offset = 0; offset < 1005; offset++) await shop.call('GetGateways', { offset });

    const { results, total } = (await shop.control('GET', '/requests?limit=1')).body;

    expect([total, results[0].fields.offset]).to.deep.equal([1000, '5']);
  });
});

describe('A new api_id', () => {
  it('is never masked as a card number', () => {
    // Of plain random ones, about 40 would be.
    const requests = Array.from({ length: 5_000 }, () => ({ api_id: newApiId() }));

    expect(maskFields(requests, '')).to.deep.equal(requests);
  });
});
