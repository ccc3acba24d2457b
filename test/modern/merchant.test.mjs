import { expect } from 'chai';
import { allOf } from '../support/shop.mjs';
import { RECURRING, bank, card, describeModern } from './support.mjs';

describeModern('The merchant and its accounts', (openShop) => {
  it("is set up as the vendor's clients assume", async () => {
    const shop = await openShop({ name: 'Corner Shop', time_zone: 'America/Chicago' });
    const merchant = await shop.get('/merchant');

    expect(merchant).to.include({
      name: 'Corner Shop',
      public_key: shop.public_key,
      timezone: 'America/Chicago',
      test_events_urls: '',
    });
    expect(merchant.public_key).to.match(/^m_[\w-]{22}$/);
    for (const name of [
      'contact_name',
      'contact_email',
      'contact_phone',
      'address1',
      'city',
      'state',
      'postal_code',
      'country',
    ]) {
      expect(merchant[name], name).to.not.equal('');
    }
    expect(merchant.merchant_accounts).to.have.length(1);
    expect(merchant.merchant_accounts[0]).to.include({
      status: 'ACTIVE',
      primary: true,
      currency: 'USD',
      cvv_policy: 'OPTIONAL',
      avs_policy: 'ADDR_OR_POSTAL_CODE_LENIENT',
      required_payment_fields: '',
    });
    expect(merchant.ach_accounts).to.have.length(1);
    expect(merchant.ach_accounts[0]).to.include({ status: 'ACTIVE', primary: true, routing_number: '******013' });
  });

  it('takes back a whole object that was read, with one field changed', async () => {
    const shop = await openShop();
    const merchant = await shop.get('/merchant');
    const [[cardAccount], [bankAccount]] = [merchant.merchant_accounts, merchant.ach_accounts];

    for (const [path, read] of [
      ['/merchant', merchant],
      [`/accounts/${cardAccount.id}`, cardAccount],
      [`/ach-accounts/${bankAccount.id}`, bankAccount],
    ]) {
      const renamed = { ...read, name: 'Renamed' };
      expect(await shop.put(path, renamed)).to.deep.equal(renamed);
      expect(await shop.get(path)).to.deep.equal(renamed);
    }
  });

  it('keeps a field that is absent or null, and empties one that is ""', async () => {
    const shop = await openShop({ name: 'Corner Shop' });
    await shop.patch('/merchant', { address2: 'Suite 2', test_events_urls: ' http://127.0.0.1/a, http://127.0.0.1/b' });

    const merchant = await shop.put('/merchant', { name: null, test_events_urls: '' });

    expect(merchant).to.include({ name: 'Corner Shop', address2: 'Suite 2', test_events_urls: '' });
  });

  it('refuses a bad setting, and the ID of the other account', async () => {
    const shop = await openShop();
    const ids = await shop.accountIds();
    expect(await shop.refusal('PATCH', '/merchant', { test_events_urls: 'ftp://x' })).to.equal(
      '422 invalid_data test_events_urls invalid',
    );
    expect(await shop.refusal('PATCH', `/accounts/${ids.card}`, { cvv_policy: 'NEVER' })).to.equal(
      '422 invalid_data cvv_policy invalid',
    );
    expect(await shop.refusal('PUT', `/accounts/${ids.bank}`, {})).to.equal(
      `404 resource_not_found Account[${ids.bank}]`,
    );
    expect(await shop.refusal('GET', `/ach-accounts/${ids.card}`)).to.equal(
      `404 resource_not_found Account[${ids.card}]`,
    );
  });

  it('holds its address to the rules of a card, and lists every mistake', async () => {
    const shop = await openShop();
    for (const [changes, problems] of [
      [{ country: 'ZZZ' }, 'country invalid_length'],
      [{ country: 'ZZ' }, 'country invalid'],
      [{ country: 'CA' }, 'state invalid'],
      [{ state: 'Texas', postal_code: '!' }, 'postal_code invalid, invalid_data state invalid'],
    ])
      expect(await shop.refusal('PUT', '/merchant', changes)).to.equal(`422 invalid_data ${problems}`);

    expect(await shop.put('/merchant', { country: 'ca', state: 'ON', postal_code: '' })).to.include({
      country: 'CA',
      state: 'ON',
      postal_code: '',
    });
  });

  it('takes only CIDR ranges as IP ranges', async () => {
    const shop = await openShop();
    const api_allowed_ip_address_ranges = '192.0.2.0/24, 2001:db8::/32';
    expect(await shop.put('/merchant', { api_allowed_ip_address_ranges })).to.include({
      api_allowed_ip_address_ranges,
    });

    for (const ranges of ['192.0.2.1', '192.0.2.0/33', '256.0.0.0/8', '192.0.2.0/24;198.51.100.0/24', 'office'])
      expect(await shop.refusal('PUT', '/merchant', { api_allowed_ip_address_ranges: ranges })).to.equal(
        '422 invalid_data api_allowed_ip_address_ranges invalid',
      );
  });

  it('takes event URLs of up to 1,024 characters in all', async () => {
    const shop = await openShop();
    const urls = Array(5).fill('http://127.0.0.1/'.padEnd(204, 'a')).join();
    for (const name of ['test_events_urls', 'live_events_urls']) {
      expect((await shop.put('/merchant', { [name]: urls }))[name]).to.have.length(1024);
      expect(await shop.refusal('PUT', '/merchant', { [name]: `${urls}a` })).to.equal(
        `422 invalid_data ${name} invalid_length`,
      );
    }
  });

  describe('purge-test-data', () => {
    async function leftAfter(body) {
      const shop = await openShop();
      await shop.subscribe();
      await shop.post('/cards', card);
      await shop.post('/banks', bank);
      const token = await shop.post('/tokens', card);

      expect(await shop.rest('POST', '/merchant/purge-test-data', body)).to.include({ status: 204, text: '' });

      const left = { tokens: (await shop.rest('GET', `/tokens/${token.id}`)).status === 200 ? 1 : 0 };
      for (const path of ['/transactions', '/cards', '/banks', RECURRING])
        left[path] = (await shop.get(path)).total_entries;
      for (const kind of ['Charge', 'Recurring']) left[kind] = (await allOf(shop, kind)).length;
      left.events = (await shop.events()).length > 0 ? 1 : 0;
      // What is left must still be whole: a restore checks every link.
      await shop.advance({ days: 31 });
      await shop.restore(await shop.snapshot());
      return Object.keys(left).filter((name) => left[name] > 0);
    }

    it('erases everything, with the legacy halves', async () => {
      for (const body of [undefined, {}]) expect(await leftAfter(body)).to.deep.equal([]);
    });

    it('erases only transactions', async () => {
      expect(await leftAfter({ delete_transactions: true })).to.deep.equal([
        'tokens',
        '/cards',
        '/banks',
        RECURRING,
        'Recurring',
        'events',
      ]);
    });

    it('erases only payment methods', async () => {
      expect(await leftAfter({ delete_payment_methods: true, delete_transactions: false })).to.deep.equal([
        '/transactions',
        RECURRING,
        'Charge',
        'Recurring',
        'events',
      ]);
    });
  });
});
