import { expect } from 'chai';
import { SQLITE } from '../support/databases.mjs';
import { receivepay } from '../support/processes.mjs';
import { openShop, sharedEmulator } from '../support/shop.mjs';
import { RETURN_URL, openPayPalShop } from './support.mjs';

describe('The checkout command', () => {
  it('lists and answers checkouts, and changes a profile', async () => {
    const emulator = await sharedEmulator(SQLITE);
    const shop = await openPayPalShop({ openShop: () => openShop(emulator) });
    const command = (...args) => receivepay(['checkout', ...args, '--url', emulator.url, '--account', shop.api_id]);
    const [{ redirect, recurring_id }] = [await shop.recur(), await shop.charge()];

    const approval = JSON.parse((await command('approve', redirect, '--json')).stdout);
    await command('abandon');
    const [list, profile, again] = await Promise.all([
      command('list'),
      command('profile', '--status', 'Cancelled'),
      command('fail'),
    ]);

    expect(approval).to.include({ status: 'approved', recurring_id, location: RETURN_URL });
    expect(list.stdout).to.match(/\napproved +10.00 +1000 +http.*\nabandoned +10.00 +1000 +http/);
    expect(profile.stdout).to.match(/status +Cancelled/);
    expect(again.code).to.equal(1);
    expect(again.stderr).to.include('No checkout is waiting');
  });
});
