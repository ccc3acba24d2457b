import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { LOCKED, OPEN, accessOf, clientDetails, clientIdsOf, openClient } from '../support/resellers.mjs';
import { asShop, describeOnEachDatabase, paymentsOf } from '../support/shop.mjs';

describeOnEachDatabase('A tree of clients', (site) => {
  const clientOf = (parent, fields) => openClient(site.emulator, parent, fields);
  const daysPaid = async (shop) => (await paymentsOf(shop)).map((payment) => Number(payment.slice(8, 10)));
  const todays = (...shops) => Promise.all(shops.map(async (shop) => (await shop.state()).today));
  let admin, provider, user;

  beforeEach(async () => {
    admin = await site.openShop({ client_type: 'administrator' });
    provider = await clientOf(admin, { client_type: 1 });
    user = await clientOf(provider);
  });

  it('has one clock, which any of them moves, and counts what happened at or under the mover', async () => {
    await admin.subscribe({ interval: 2 });
    await user.subscribe({ interval: 3 });

    expect(await admin.advance({ days: 4 })).to.include({ payments: 3 });
    expect(await provider.advance({ days: 2 })).to.include({ payments: 1 });

    expect([await daysPaid(admin), await daysPaid(user)]).to.deep.equal([
      [15, 17, 19, 21],
      [15, 18, 21],
    ]);
    expect(await todays(admin, provider, user)).to.deep.equal(Array(3).fill('2030-01-21'));
  });

  it('shows a receiver the same day in every account, and takes along a client made on the way', async () => {
    const seen = [];
    let latecomer;
    const receiver = await startReceiver(async ({ fields }) => {
      if (fields.action !== 'recurring_charge') return 200;
      seen.push(await todays(admin, user));
      if (seen.length === 2) await (latecomer = await clientOf(admin)).subscribe({ interval: 1 });
      return 200;
    });
    await user.subscribe({ interval: 2, notification_url: receiver.url });

    await admin.advance({ days: 4 });

    expect(seen).to.deep.equal(['15', '17', '19'].map((day) => Array(2).fill(`2030-01-${day}`)));
    expect(await daysPaid(latecomer)).to.deep.equal([17, 18, 19]);
  });

  it('bills each account at its own midnight', async () => {
    await user.restore(await (await site.openShop({ time_zone: 'Asia/Tokyo' })).snapshot());
    for (const shop of [admin, user]) await shop.subscribe({ interval: 1 });

    await admin.advance({ to: '2030-01-15T15:00:00Z' });

    expect([await daysPaid(admin), await daysPaid(user)]).to.deep.equal([[15], [15, 16]]);
  });

  it('takes each payment once while its accounts are moved, changed and read at the same time', async () => {
    for (const shop of [admin, provider, user]) await shop.subscribe({ interval: 1 });

    await Promise.all(
      [admin, provider, user].flatMap((shop) => [
        shop.advance({ days: 2 }),
        shop.call('UpdateAccount', { city: 'Austin' }),
        shop.call('NewPlan', { name: 'Gold', amount: 5, interval: 30 }),
        provider.call('NewClient', clientDetails()),
        shop.snapshot(),
      ]),
    );

    for (const shop of [admin, provider, user])
      expect(await daysPaid(shop)).to.deep.equal([15, 16, 17, 18, 19, 20, 21]);
    expect(await clientIdsOf(provider)).to.have.length(4);
  });

  for (const action of ['reset', 'delete']) {
    it(`loses every client under an account on its ${action}, and frees their usernames`, async () => {
      const bystander = await clientOf(await site.openShop({ client_type: 'service_provider' }));

      await admin[action]();

      for (const gone of [provider, user]) {
        expect(await accessOf(gone)).to.deep.equal(LOCKED);
        expect(await gone.control('GET', '')).to.include({ status: 404 });
      }
      expect(await bystander.call('UpdateAccount', { username: user.username })).to.include({ response_code: 301 });
    });
  }

  it("gives nobody a way to the accounts that take its deleted members' IDs", async () => {
    await user.call('GetPlans');
    await provider.delete();

    const newProvider = await site.openShop({ client_id: provider.client_id, client_type: 'administrator' });
    const newUser = await site.openShop({ client_id: user.client_id });
    await admin.advance({ days: 1 });

    for (const caller of [admin, newProvider])
      expect(await caller.legacy('GetClient', { client_id: user.client_id })).to.include({ error: 1009 });
    expect(await clientIdsOf(admin)).to.deep.equal([admin.client_id]);
    expect(await accessOf(user)).to.deep.equal(LOCKED);
    expect(await newUser.requests()).to.deep.equal([]);
    await admin.delete();
    expect(await todays(newProvider, newUser)).to.deep.equal(['2030-01-15', '2030-01-15']);
  });

  it('goes on without a branch that was deleted', async () => {
    await provider.delete();

    await admin.advance({ days: 1 });

    expect(await clientIdsOf(admin)).to.deep.equal([admin.client_id]);
    expect(await accessOf(user)).to.deep.equal(LOCKED);
  });

  it('returns a client to how NewClient made it on a reset, but for the time', async () => {
    const { client_id } = provider;
    const made = await admin.call('GetClient', { client_id });
    await admin.call('UpdateClient', { client_id, company: 'Other', username: `${user.username}!`, client_type: 2 });
    await admin.call('DeleteClient', { client_id });
    await admin.advance({ days: 3 });

    await provider.reset();

    expect(await admin.call('GetClient', { client_id })).to.deep.equal(made);
    expect(await provider.call('GetGateways')).to.include({ results: 0 });
    expect(await clientIdsOf(admin)).to.deep.equal([admin.client_id, client_id]);
    expect(await todays(provider)).to.deep.equal(['2030-01-18']);
  });

  describe('in a snapshot', () => {
    it('comes back as it was, with the same keys and without later clients', async () => {
      await user.subscribe({ interval: 2 });
      const [snapshot, clients] = [await admin.snapshot(), await admin.call('GetClients')];
      const later = await clientOf(provider);
      await user.call('UpdateAccount', { username: `${user.username}!`, company: 'Other' });
      await provider.call('UpdateAccount', { username: user.username });
      await admin.call('SuspendClient', { client_id: user.client_id });
      await admin.advance({ days: 5 });

      await admin.restore(snapshot);

      expect(await admin.snapshot()).to.deep.equal(snapshot);
      expect(await admin.call('GetClients')).to.deep.equal(clients);
      expect([await accessOf(user), await accessOf(later)]).to.deep.equal([OPEN, LOCKED]);
      await admin.advance({ days: 2 });
      expect(await daysPaid(user)).to.deep.equal([15, 17]);
    });

    it('is made again with new keys where its clients are gone', async () => {
      await user.subscribe({ interval: 2 });
      const snapshot = await admin.snapshot();
      await admin.delete();
      const heir = await site.openShop();

      await heir.restore(snapshot);

      const [, newProvider, newUser] = await Promise.all(
        (await clientIdsOf(heir)).map(async (id) => asShop(site.emulator, await site.emulator.account(id))),
      );
      expect(await clientIdsOf(newProvider, { username: user.username })).to.deep.equal([newUser.client_id]);
      await heir.advance({ days: 2 });
      expect(await daysPaid(newUser)).to.deep.equal([15, 17]);
      expect(await accessOf(user)).to.deep.equal(LOCKED);
    });

    it("leaves alone the account that has taken a client's ID since", async () => {
      const snapshot = await provider.snapshot();
      await user.delete();
      const squatter = await site.openShop({ client_id: user.client_id });
      await squatter.subscribe();

      await provider.restore(snapshot);

      expect(await clientIdsOf(provider))
        .to.have.length(1)
        .and.not.include(user.client_id);
      expect(await daysPaid(squatter)).to.deep.equal([15]);
    });

    it("cannot take another tree's clients, and then restores nothing", async () => {
      const stranger = await site.openShop({ client_type: 'service_provider' });
      await clientOf(stranger);
      const before = await stranger.snapshot();

      const { status, body } = await stranger.control('PUT', '/snapshot', await admin.snapshot());

      expect(status).to.equal(409);
      expect(body.error).to.include('belongs to another client');
      expect(await stranger.snapshot()).to.deep.equal(before);
    });

    it('is refused if a client comes before its parent', async () => {
      const snapshot = await admin.snapshot();
      snapshot.clients.reverse();

      expect((await admin.control('PUT', '/snapshot', snapshot)).body.error).to.include('does not follow its parent');
    });

    it("bills a restored client up to the shared time, and leaves the others' records alone", async () => {
      for (const shop of [admin, user]) await shop.subscribe({ interval: 2 });
      const snapshot = await user.snapshot();
      await user.call('CancelRecurring', { recurring_id: 1000 });
      await admin.advance({ days: 5 });

      await user.restore(snapshot);

      expect([await daysPaid(admin), await daysPaid(user)]).to.deep.equal(Array(2).fill([15, 17, 19]));
      expect(await todays(admin, user)).to.deep.equal(Array(2).fill('2030-01-20'));
    });

    it('refuses a client a snapshot from its future', async () => {
      const snapshot = await (await site.openShop({ now: '2031-01-01' })).snapshot();

      const { status, body } = await user.control('PUT', '/snapshot', snapshot);

      expect(status).to.equal(409);
      expect(body.error).to.include("Move it to the snapshot's time, 2031-01-01T00:00:00.000Z, first.");
    });
  });
});
