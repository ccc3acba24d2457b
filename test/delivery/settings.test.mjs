import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { connect } from '../../dist/src/index.js';
import { scratchFolder } from '../support/databases.mjs';
import { receivepay, serve } from '../support/processes.mjs';
import { openClient } from '../support/resellers.mjs';
import { describeOnEachDatabase, request } from '../support/shop.mjs';

const DEFAULTS = { deliveries_at_once: 1, delivery_delay_ms: 100, delivery_timeout_ms: 5_000 };
const CHOSEN = { deliveries_at_once: 8, delivery_delay_ms: 0, delivery_timeout_ms: 600_000 };

describeOnEachDatabase("An account's settings for deliveries", (site) => {
  it('outlast a reset, and pass to a client and through a snapshot', async () => {
    const [shop, other] = [await site.openShop({ ...CHOSEN, client_type: 'service_provider' }), await site.openShop()];
    expect(await other.state()).to.include(DEFAULTS);

    await shop.reset();
    await other.restore(await shop.snapshot());

    for (const each of [shop, other, await openClient(site.emulator, shop)])
      expect(await each.state()).to.include(CHOSEN);
    await other.reset();
    expect(await other.state()).to.include(DEFAULTS);
  });

  it('are refused out of their range, in a snapshot too', async () => {
    const shop = await site.openShop();
    const snapshot = await shop.snapshot();
    for (const json of [
      { deliveries_at_once: 0 },
      { deliveries_at_once: 65 },
      { delivery_delay_ms: -1 },
      { delivery_delay_ms: 0.5 },
      { delivery_timeout_ms: 0 },
      { delivery_timeout_ms: 2 ** 31 },
    ]) {
      const made = await request(`${site.emulator.url}/_emulator/accounts`, { method: 'POST', json });
      const restored = await shop.control('PUT', '/snapshot', {
        ...snapshot,
        settings: { ...snapshot.settings, ...json },
      });

      expect(made.body.error).to.include(`${Object.keys(json)}: expected a whole number from`);
      expect(restored.body.error).to.include(`settings.${Object.keys(json)}`);
    }
  });
});

describe('The settings for deliveries', () => {
  it('come from a file to load, and from the command line', async () => {
    const file = join(scratchFolder(), 'accounts.json');
    writeFileSync(file, JSON.stringify({ accounts: [{ client_id: 7, api_id: 'a', secret_key: 'b', ...CHOSEN }] }));
    const { url } = await serve(['--database', ':memory:', '--load', file]);
    const flags = Object.entries(CHOSEN).flatMap(([name, value]) => [`--${name.replaceAll('_', '-')}`, `${value}`]);

    const { stdout } = await receivepay(['account', 'create', '--url', url, '--json', ...flags]);

    expect(JSON.parse(stdout)).to.include(CHOSEN);
    expect(await (await connect(url).account(7)).state()).to.include(CHOSEN);
  });
});
