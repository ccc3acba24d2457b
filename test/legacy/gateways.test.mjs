import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { DECLINED, cardNumbered, describeOnEachDatabase } from '../support/shop.mjs';
import { chargeDays, listed, newCard, newGateway, noticesOf, recur } from './helpers.mjs';

const FIRST = { gateway_id: 1000 };

describeOnEachDatabase('Gateways', (site) => {
  it('holds a payment while disabled, and takes it in the first run after', async () => {
    const shop = await site.openShop();
    const id = await shop.subscribe({ interval: 10 });
    await shop.call('UpdateGateway', { ...FIRST, enabled: 0 });
    await shop.advance({ days: 13 });

    await shop.call('UpdateGateway', { ...FIRST, enabled: 1 });
    await shop.advance({ days: 7 });

    expect(await chargeDays(shop, id)).to.deep.equal(['2030-01-15', '2030-01-29', '2030-02-04']);
  });

  it('lets a subscription expire while disabled', async () => {
    const shop = await site.openShop();
    const id = await shop.subscribe({ interval: 5, occurrences: 2 });

    await shop.call('UpdateGateway', { ...FIRST, enabled: 0 });
    await shop.advance({ days: 10 });

    expect(await shop.recurring(id)).to.include({ status: 'inactive', last_charge_date: '2030-01-15' });
  });

  it('moves a subscription off a disabled gateway with a new card', async () => {
    const shop = await site.openShop();
    const old = await shop.subscribe({ interval: 5 });
    await shop.call('UpdateGateway', { ...FIRST, enabled: 0 });

    const id = await newCard(shop, old, { gateway_id: await newGateway(shop, 'authnet') });
    await shop.advance({ days: 5 });

    expect(await chargeDays(shop, id)).to.deep.equal(['2030-01-20']);
  });

  it('cancels only its own subscriptions when deleted, with notices', async () => {
    const shop = await site.openShop();
    const terms = { notification_url: (await startReceiver()).url };
    await shop.subscribe(terms);
    await shop.subscribe(terms, { gateway_id: await newGateway(shop, 'authnet') });

    await shop.call('DeleteGateway', FIRST);

    expect(await listed(shop, 'Recurring')).to.deep.equal([1]);
    expect(await noticesOf(shop, /cancel/)).to.deep.equal(['2030-01-15 recurring_cancel']);
    expect(await listed(shop, 'Gateway')).to.deep.equal([1]);
  });

  it('falls back to the oldest when the default is deleted, and refuses when none is left', async () => {
    const shop = await site.openShop();
    const second = { gateway_id: await newGateway(shop, 'authnet') };
    await shop.call('MakeDefaultGateway', second);

    await shop.call('DeleteGateway', second);
    expect((await shop.recurring(await shop.subscribe())).gateway_id).to.equal('1000');

    await shop.call('DeleteGateway', FIRST);
    expect((await recur(shop)).error).to.equal(3000);
  });

  it('has no default once that is deleted, in the opengateway dialect, until another is chosen', async () => {
    const shop = await site.openShop({ dialect: 'opengateway' });
    const second = { gateway_id: await newGateway(shop, 'authnet') };

    await shop.call('DeleteGateway', FIRST);
    await shop.call('DeleteGateway', { gateway_id: await newGateway(shop, 'offline') });
    expect((await recur(shop)).error).to.equal(3000);

    await shop.call('MakeDefaultGateway', second);
    expect((await shop.recurring(await shop.subscribe())).gateway_id).to.equal('1001');
  });

  it('approves any card when offline', async () => {
    const shop = await site.openShop();
    const gateway_id = await newGateway(shop, 'Offline');
    const id = await shop.subscribe({ interval: 1 }, { gateway_id, credit_card: cardNumbered(DECLINED) });

    await shop.advance({ days: 1 });

    expect(await chargeDays(shop, id)).to.deep.equal(['2030-01-15', '2030-01-16']);
  });

  it('shows its type and alias, and keeps no credentials', async () => {
    const shop = await site.openShop();

    const gateway_id = await newGateway(shop, 'authnet', { alias: 'Cards', login_id: 'hush-hush' });

    expect((await shop.call('GetGateway', { gateway_id })).gateway).to.include({
      id: '1001',
      library_name: 'authnet',
      gateway: 'Cards',
      date_created: '2030-01-15 09:00:00',
      name: 'authnet',
      enabled: '1',
      login_id: '********',
    });
    expect(JSON.stringify([await shop.snapshot(), await shop.requests()])).not.to.include('hush-hush');
  });

  it('takes a type that is longer in lower case', async () => {
    expect(await newGateway(await site.openShop(), 'İ'.repeat(255))).to.equal(1001);
  });
});
