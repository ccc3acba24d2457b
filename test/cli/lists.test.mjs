import { expect } from 'chai';
import { openSqliteShop } from '../legacy/wire.mjs';
import { receivepay } from '../support/processes.mjs';
import { startReceiver } from '../support/receiver.mjs';

describe('The commands that list', () => {
  it('filter, say what was wrong with each row, and clear the journal', async () => {
    const shop = await openSqliteShop({ dialect: 'opengateway' });
    const where = ['--url', new URL(shop.urls.legacy).origin, '--account', `${shop.client_id}`];
    const linesOf = async (...args) => (await receivepay([...args, ...where])).stdout.trim().split('\n');
    await shop.subscribe();
    await shop.subscribe({ interval: 90, occurences: 3, notification_url: (await startReceiver(() => 500)).url });

    expect(await linesOf('clock', '--months', '1')).to.include('failed_deliveries  2');
    const [requests, notifications] = await Promise.all([
      linesOf('requests', '--has-ignored-fields'),
      linesOf('notifications', '--status', 'failed', '--action', 'new_recurring', '--recurring-id', '1001'),
    ]);

    expect(requests.slice(1).join()).to.match(
      /^2 .* Recur +100 +ignored recur.occurences \(did you mean recur.occurrences\?\)$/,
    );
    expect(notifications.slice(1).join()).to.match(/^1 .* failed +1001 +new_recurring .* HTTP 500$/);
    expect(await linesOf('requests', '--clear')).to.deep.equal(['removed  2']);
  });
});
