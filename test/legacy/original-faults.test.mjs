// The others are tested with their topics: refused requests in errors, second refunds in charges, sorts in lists.
import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { noticesOf } from './helpers.mjs';
import { openSqliteShop } from './wire.mjs';

describe("OpenGateway's faults, which even its own dialect does not have", () => {
  let shop;
  beforeEach(async () => {
    shop = await openSqliteShop({ dialect: 'opengateway' });
  });

  it('stores all of 1,000.50', async () => {
    const id = await shop.subscribe({}, { amount: '1,000.50' });

    expect((await shop.recurring(id)).amount).to.equal('1000.50');
  });

  it('sends one recurring_cancel, however often a subscription is cancelled', async () => {
    const recurring_id = await shop.subscribe({ notification_url: (await startReceiver()).url });

    await shop.call('CancelRecurring', { recurring_id });
    await shop.call('CancelRecurring', { recurring_id });
    await shop.call('DeleteGateway', { gateway_id: 1000 });
    await shop.advance({ days: 31 });

    expect(await noticesOf(shop, /cancel|expire/)).to.deep.equal(['2030-01-15 recurring_cancel']);
  });

  it('lists every variable of an email', async () => {
    const { variables } = await shop.call('GetEmailVariables', { trigger: 'charge' });

    expect(variables.variable).to.have.length(17).and.include.members(['charge_id', 'customer_phone']);
  });
});
