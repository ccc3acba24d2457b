import { randomUUID } from 'node:crypto';
import { expect } from 'chai';
import { LOCKED, OPEN, accessOf, clientDetails, clientIdsOf, openClient } from '../support/resellers.mjs';
import { describeOnEachDatabase } from '../support/shop.mjs';
import { newEmail } from './helpers.mjs';

describeOnEachDatabase('The reseller methods', (site) => {
  const openProvider = (options) => site.openShop({ client_type: 'service_provider', ...options });
  const clientOf = (parent, fields) => openClient(site.emulator, parent, fields);

  async function openTree() {
    const admin = await site.openShop({ client_type: 'administrator' });
    const provider = await clientOf(admin, { client_type: 1 });
    const [sibling, user] = [await clientOf(admin, { client_type: 1 }), await clientOf(provider)];
    return { admin, provider, sibling, user };
  }

  it('reach what the caller manages, and nothing in another tree', async () => {
    const [tree, other] = [await openTree(), await openTree()];
    const everyone = [...Object.entries(tree), ...Object.values(other).map((shop) => ['stranger', shop])];
    async function reachedBy(caller, method) {
      const names = [];
      for (const [name, { client_id }] of everyone)
        if (!(await caller.legacy(method, { client_id })).error) names.push(name);
      return names.join(' ');
    }
    const reachOf = async (caller) => ({
      reads: await reachedBy(caller, 'GetClient'),
      updates: await reachedBy(caller, 'UpdateClient'),
      manages: await reachedBy(caller, 'UnsuspendClient'),
    });

    const all = 'admin provider sibling user';
    expect(await reachOf(tree.admin)).to.deep.equal({ reads: all, updates: all, manages: all });
    expect(await reachOf(tree.provider)).to.deep.equal({ reads: 'user', updates: 'provider user', manages: 'user' });
    expect(await reachOf(tree.sibling)).to.deep.equal({ reads: '', updates: 'sibling', manages: '' });
    expect(await reachOf(tree.user)).to.deep.equal({ reads: 'user', updates: 'user', manages: '' });
    expect(await reachedBy(tree.provider, 'SuspendClient')).to.equal('user');
    expect(await reachedBy(tree.provider, 'DeleteClient')).to.equal('user');
    expect(await clientIdsOf(other.admin)).to.deep.equal(Object.values(other).map(({ client_id }) => client_id));
    expect(await clientIdsOf(other.admin, { client_id: tree.sibling.client_id })).to.deep.equal([]);
  });

  it('keep a client that a restore made an administrator below its own place', async () => {
    const { admin, provider, user } = await openTree();

    await provider.restore(await (await site.openShop({ client_type: 'administrator' })).snapshot());

    expect(await clientIdsOf(provider)).to.deep.equal([provider.client_id]);
    for (const { client_id } of [admin, user])
      expect(await provider.legacy('GetClient', { client_id })).to.include({ error: 1009 });
  });

  it('let only an administrator make a service provider of a client', async () => {
    const { admin, provider, user } = await openTree();
    const promotion = { client_id: user.client_id, client_type: 1 };

    expect(await user.legacy('UpdateAccount', promotion)).to.include({ error: 2006 });
    expect(await provider.legacy('UpdateClient', promotion)).to.include({ error: 2006 });
    await admin.call('UpdateClient', promotion);

    const { client_id } = await clientOf(user);
    expect(await provider.legacy('GetClient', { client_id })).to.include({ error: 1009 });
    expect((await admin.call('GetClient', { client_id })).client.parent_id).to.equal(`${user.client_id}`);
  });

  it("lock both APIs to a suspended or deleted client, and leave its own clients' open", async () => {
    const { admin, provider, user } = await openTree();
    const { client_id } = provider;

    await admin.call('SuspendClient', { client_id });
    expect([await accessOf(provider), await accessOf(user)]).to.deep.equal([LOCKED, OPEN]);
    await admin.call('UnsuspendClient', { client_id });
    expect(await accessOf(provider)).to.deep.equal(OPEN);
    await admin.call('DeleteClient', { client_id });
    await admin.call('UnsuspendClient', { client_id });
    expect([await accessOf(provider), await accessOf(user)]).to.deep.equal([LOCKED, OPEN]);
  });

  it("give a client its parent's settings, but not its timezone or its records", async () => {
    const settings = { dialect: 'opengateway', time_zone: 'Asia/Tokyo', failures_allowed: 3, open_ended_days: 90 };
    const parent = await openProvider({ ...settings, timezone: 'UM5' });
    await parent.subscribe();

    const client = await clientOf(parent);

    expect(await client.state()).to.include({ ...settings, timezone: 'UTC', parent_id: parent.client_id });
    expect(await client.call('GetRecurrings')).to.include({ results: 0 });
  });

  it('give a username to one of many who ask at once, anywhere on the server', async () => {
    const parents = await Promise.all([1, 2, 3, 4].map(() => openProvider()));
    const username = `Émile-${randomUUID()}`;
    const spellings = [username, username.toUpperCase()];

    const replies = await Promise.all(
      parents.map((parent, index) => parent.legacy('NewClient', clientDetails({ username: spellings[index % 2] }))),
    );

    expect(replies.map((reply) => reply.error ?? reply.response_code)).to.have.members([300, 2002, 2002, 2002]);
    expect((await Promise.all(parents.map((parent) => clientIdsOf(parent)))).flat()).to.have.length(1);
  });

  it('store nothing of a refused update', async () => {
    const parent = await openProvider();
    const [{ client_id }, { username }] = [await clientOf(parent), await clientOf(parent)];
    const before = await parent.call('GetClient', { client_id });

    const reply = await parent.legacy('UpdateClient', { client_id, company: 'Other', timezone: 'UP1', username });

    expect(reply).to.include({ error: 2002 });
    expect(await parent.call('GetClient', { client_id })).to.deep.equal(before);
  });

  it('keep what an update leaves out, and take a state that comes alone', async () => {
    const parent = await openProvider();
    const client = await clientOf(parent, { timezone: 'UM5', country: 'US', state: 'TX' });

    await client.call('UpdateAccount', { state: 'Ohio', username: client.username.toUpperCase() });

    const { client: shown } = await parent.call('GetClient', { client_id: client.client_id });
    expect(shown).to.include({ timezone: 'UM5', state: 'OH', username: client.username.toUpperCase() });
  });

  it('send emails for "client" to the updated address, until a reset', async () => {
    const shop = await site.openShop({ email: 'first@example.com' });
    await newEmail(shop, { trigger: 'new_customer', to_address: 'client' });

    await shop.call('UpdateAccount', { email: 'second@example.com' });
    await shop.call('NewCustomer', { first_name: 'Ada', last_name: 'Tester' });

    expect((await shop.emails()).map(({ to }) => to)).to.deep.equal(['second@example.com']);
    await shop.reset();
    expect(await shop.state()).to.include({ email: 'first@example.com' });
  });

  it("keep no password anywhere, and no client's key in the journal", async () => {
    const parent = await openProvider();
    const client = await clientOf(parent, { password: 'first-password' });
    const { client_id } = client;
    await parent.call('UpdateClient', { client_id, password: 'second-password' });
    await parent.legacy('UpdateClient', { client_id, password: 'tiny' });
    // A form that leaves the `&` of a password bare sends its tail as a name.
    await parent.legacy('UpdateClient', { client_id, password: 'before-the', ampersand: '' });
    await parent.legacy('NewGatway', { gateway_type: 'freshbooks', auth_token: 'live-token' });
    for (const format of ['xml', 'json', 'php']) {
      await parent.legacy('GetClient', { client_id, format });
      await parent.legacy('GetClients', { format });
    }

    const journal = await parent.requests();

    expect(journal.filter(({ reply }) => reply.includes('secret_key') && reply.includes('***'))).to.have.length(7);
    const kept = JSON.stringify([journal, await parent.snapshot()]);
    for (const secret of ['first-password', 'second-password', 'tiny', 'ampersand', 'live-token', client.secret_key])
      expect(kept).not.to.include(secret);
  });
});
