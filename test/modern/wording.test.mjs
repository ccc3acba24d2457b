import { expect } from 'chai';
import { basicAuth, request } from '../support/shop.mjs';
import { card, describeModern, pathOf } from './support.mjs';

describeModern("The vendor's wording", (openShop) => {
  it('is in the message, and the cause is in X-Emulator-Reason', async () => {
    const shop = await openShop();
    const expiring = await shop.post('/cards', { ...card, exp_month: 1, exp_year: 2030 });
    const cancel = `${pathOf(await shop.schedule())}/cancel`;
    await shop.post(cancel);
    await shop.advance({ to: '2030-02-01' });
    const headers = { ...basicAuth(shop.secret_key), 'content-type': 'application/json' };
    const malformed = await request(`${shop.urls.modern}/charges`, { method: 'POST', headers, body: '{"amount":' });

    const replies = [
      await request(`${shop.urls.modern}/merchant`),
      malformed,
      await shop.rest('DELETE', '/merchant'),
      await shop.rest('POST', '/charges'),
      await shop.rest('POST', '/charges', { amount: 1 }),
      await shop.rest('POST', '/charges', { amount: 1, method: expiring.id }),
      await shop.rest('POST', '/charges', { amount: 1, method: card, account_id: (await shop.accountIds()).bank }),
      await shop.rest('GET', '/transactions?qf=name'),
      await shop.rest('POST', cancel),
      await shop.rest('POST', '/credits'),
    ];

    expect(replies.map(({ body: { messages } }) => `${messages[0].code}: ${messages[0].message}`)).to.deep.equal([
      'not_authorized: Not authorized',
      'malformed_request: Unable to process JSON content',
      'invalid_request: Invalid request',
      'no_content: No JSON content received',
      'no_payment_method: No payment method was specified',
      'payment_method_expired: Payment method expired',
      'incorrect_payment_type: Payment method type not supported by the target account',
      'search_failed: The search could not be processed as defined',
      'unavailable_for_current_status: The current status of the entity does not allow the requested operation',
      'unavailable_for_merchant_policy: The operation is unavailable due to the current merchant policy',
    ]);
    expect(malformed.headers.get('x-emulator-reason')).to.match(/^The body is not valid JSON/);
  });
});
