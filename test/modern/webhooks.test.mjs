import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { describeModern } from './support.mjs';

describeModern('Webhooks', (openShop) => {
  async function shopPostingTo(...receivers) {
    const shop = await openShop();
    await shop.patch('/merchant', { test_events_urls: receivers.map(({ url }) => url).join(',') });
    return shop;
  }

  const attemptHours = async (shop) => {
    const [{ status, attempts }] = await shop.notifications();
    return { status, hours: attempts.map(({ at }) => (Date.parse(at) - Date.parse(attempts[0].at)) / 3_600_000) };
  };

  it('posts each event, as the API shows it, to every test URL and no live one', async () => {
    const [first, second, live] = [await startReceiver(), await startReceiver(), await startReceiver()];
    const shop = await shopPostingTo(first, second);
    await shop.patch('/merchant', { live_events_urls: live.url });

    await shop.schedule({ max_occurrences: 1 });
    await shop.advance({ days: 30 });

    const events = await shop.events();
    expect(events).to.have.length(7);
    for (const { posts } of [first, second]) expect(posts.map(({ fields }) => fields)).to.have.deep.members(events);
    expect(live.posts).to.deep.equal([]);
  });

  it('posts to a URL of 1,024 characters, and lists it whole', async () => {
    const receiver = await startReceiver();
    const url = `${receiver.url}?signed=`.padEnd(1024, 'a');
    const shop = await shopPostingTo({ url });

    await shop.schedule();
    await shop.advance({ days: 1 });
    await shop.restore(await shop.snapshot());

    expect(receiver.posts).to.have.length(2);
    for (const { path } of receiver.posts) expect(new URL(path, url).href).to.equal(new URL(url).href);
    for (const sent of await shop.notifications()) expect(sent).to.include({ url, status: 'delivered' });
  });

  it('resends six times, an hour later each time, while the reply is not 200', async () => {
    const shop = await shopPostingTo(await startReceiver(() => 204));
    await shop.schedule();

    await shop.advance({ days: 2 });

    expect(await attemptHours(shop)).to.deep.equal({ status: 'failed', hours: [0, 1, 3, 6, 10, 15, 21] });
  });

  it('resends the same body, and stops at the first 200', async () => {
    let status = 500;
    const receiver = await startReceiver(() => status);
    const shop = await shopPostingTo(receiver);
    await shop.schedule();
    await shop.advance({ to: '2030-01-15T10:00:00Z' });

    status = 200;
    await shop.advance({ days: 2 });

    expect(await attemptHours(shop)).to.deep.equal({ status: 'delivered', hours: [0, 1, 3] });
    expect(new Set(receiver.posts.map(({ body }) => body)).size).to.equal(2);
  });
});
