import { Readable } from 'node:stream';
import { expect } from 'chai';
import { NEVER_TIMES_OUT, startReceiver } from '../support/receiver.mjs';
import { describeOnEachDatabase } from '../support/shop.mjs';

describeOnEachDatabase('Notifications', (site) => {
  const openShop = (options) => site.openShop({ dialect: 'opengateway', ...options });
  /** A trial sends only `new_recurring`, and then nothing for weeks. */
  const notifyOnce = (shop, notification_url) => shop.subscribe({ free_trial: 100, notification_url });

  it('arrive with no clock move, once the client has its reply', async () => {
    const shop = await openShop();
    let recurringId;
    const knownOnArrival = [];
    const receiver = await startReceiver(() => (knownOnArrival.push(recurringId), 200));

    recurringId = await shop.subscribe({ notification_url: receiver.url });
    await receiver.until(2);

    expect(knownOnArrival[0]).to.equal(recurringId);
    expect(receiver.actions()).to.deep.equal(['new_recurring', 'recurring_charge']);
  });

  it("let a receiver call back in mid-move, see that day's state and change it", async () => {
    const shop = await openShop();
    const seen = [];
    const receiver = await startReceiver(async ({ fields: { action, recurring_id } }) => {
      if (action !== 'recurring_charge') return 200;
      seen.push((await shop.recurring(recurring_id)).next_charge_date.slice(0, 10));
      if (seen.length === 3) await shop.call('CancelRecurring', { recurring_id });
      return 200;
    });
    await shop.subscribe({ interval: 5, notification_url: receiver.url });

    await shop.advance({ days: 100 });

    expect(seen).to.deep.equal(['2030-01-20', '2030-01-25', '2030-01-30']);
    expect(receiver.actions().at(-1)).to.equal('recurring_cancel');
  });

  it("are tried six times on the account's clock, and then fail", async () => {
    const shop = await openShop();
    await notifyOnce(shop, (await startReceiver(() => 500)).url);

    await shop.advance({ days: 5 });

    const [{ status, attempts }] = await shop.notifications();
    expect(status).to.equal('failed');
    expect(attempts.map(({ at }) => at.slice(8, 16))).to.deep.equal([
      '15T09:00',
      '15T09:01',
      '15T09:11',
      '15T10:11',
      '15T16:11',
      '16T16:11',
    ]);
    expect(attempts[0]).to.include({ ok: false, http_status: 500, reply: 'OK' });
  });

  it('wait behind an earlier one of their subscription, and behind no other', async () => {
    const shop = await openShop();
    let isDown = true;
    const receiver = await startReceiver(({ fields }) => (isDown && fields.recurring_id === '1000' ? 503 : 204));
    await shop.subscribe({ notification_url: receiver.url });
    await shop.advance({ days: 0 });
    await shop.call('CancelRecurring', { recurring_id: 1000 });
    await notifyOnce(shop, receiver.url);
    await shop.advance({ days: 0 });

    isDown = false;
    await shop.advance({ days: 1 });

    expect(receiver.posts.map(({ fields }) => `${fields.recurring_id} ${fields.action}`)).to.deep.equal([
      '1000 new_recurring',
      '1001 new_recurring',
      '1000 new_recurring',
      '1000 recurring_charge',
      '1000 recurring_cancel',
    ]);
  });

  it('go on after an earlier one has failed for good', async () => {
    const shop = await openShop();
    const receiver = await startReceiver(({ fields }) => (fields.action === 'new_recurring' ? 500 : 200));
    await shop.subscribe({ notification_url: receiver.url });

    await shop.advance({ days: 2 });

    expect((await shop.notifications()).map(({ status }) => status)).to.deep.equal(['failed', 'delivered']);
  });

  it('follow no redirect', async () => {
    const shop = await openShop();
    const receiver = await startReceiver(
      (_, response) => void response.writeHead(302, { location: '/elsewhere' }).end(),
    );
    await notifyOnce(shop, receiver.url);

    await shop.advance({ days: 0 });

    expect(receiver.posts).to.have.length(1);
    expect((await shop.notifications())[0]).to.include({ status: 'pending', next_attempt: '2030-01-15T09:01:00.000Z' });
  });

  it('reach one receiver while another hangs', async () => {
    const shop = await openShop(NEVER_TIMES_OUT);
    let isStillHanging = true;
    const receiver = await startReceiver(({ path }, response) =>
      path === '/hangs' ? void response.on('close', () => (isStillHanging = false)) : 200,
    );
    await notifyOnce(shop, `${receiver.url}/hangs`);
    await receiver.until(1);

    await shop.subscribe({ notification_url: `${receiver.url}/answers` });
    await receiver.until(3);

    expect(isStillHanging).to.equal(true);
  });

  it('give up on a receiver that hangs', async () => {
    const shop = await openShop({ delivery_timeout_ms: 50 });
    await notifyOnce(shop, (await startReceiver(() => undefined)).url);

    await shop.advance({ days: 0 });

    const [{ attempts }] = await shop.notifications();
    expect(attempts[0]).to.include({ ok: false, error: 'No reply within 0.05 seconds.' });
  });

  it('read only the start of an endless reply', async () => {
    const shop = await openShop();
    const endless = new Readable({ read: () => endless.push('x'.repeat(65_536)) });
    const receiver = await startReceiver((_, response) => void endless.pipe(response));
    await notifyOnce(shop, receiver.url);

    await shop.advance({ days: 0 });

    expect((await shop.notifications())[0].attempts[0]).to.include({ ok: true, reply: 'x'.repeat(1024) });
  });

  it('can be resent, which uses up no retry and lets the next ones go', async () => {
    const shop = await openShop();
    const statuses = [500, 500];
    const receiver = await startReceiver(() => statuses.shift() ?? 200);
    await shop.subscribe({ notification_url: receiver.url });
    await shop.advance({ days: 0 });

    expect(await shop.resend(1)).to.include({ ok: false, http_status: 500, extra: true });
    expect((await shop.notifications())[0].next_attempt).to.equal('2030-01-15T09:01:00.000Z');
    expect(await shop.resend(1)).to.include({ ok: true });
    await shop.advance({ days: 0 });

    expect((await shop.notifications()).map(({ status }) => status)).to.deep.equal(['delivered', 'delivered']);
    expect((await shop.control('POST', '/notifications/99/resend')).status).to.equal(404);
  });
});
