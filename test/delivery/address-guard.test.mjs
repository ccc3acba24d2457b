// These call the checks alone. Nothing here may open a connection to the addresses that they name.
import { expect } from 'chai';
import { guardLookup, isLinkLocal, refusalOf } from '../../dist/src/delivery/address-guard.js';
import { startEmulator } from '../../dist/src/index.js';
import { startReceiver } from '../support/receiver.mjs';
import { openShop } from '../support/shop.mjs';

describe('The guard on outgoing traffic', () => {
  it('knows a link-local address in each family', () => {
    const linkLocal = [
      '169.254.0.1',
      '169.254.255.255',
      'fe80::1',
      'febf::1',
      'fe80::1%eth0',
      '::ffff:169.254.1.1',
      '::ffff:a9fe:101',
    ];
    const others = ['169.253.255.255', '169.255.0.0', '127.0.0.1', '10.0.0.1', '::1', 'fec0::1', 'example.com'];

    expect([...linkLocal, ...others].filter(isLinkLocal)).to.deep.equal(linkLocal);
  });

  it('refuses a URL however it spells one', () => {
    for (const host of [
      '169.254.1.1',
      '2851995905',
      '0xa9fe0101',
      '0251.0376.1.1',
      '[fe80::1]',
      '[::ffff:169.254.1.1]',
    ]) {
      expect(refusalOf(new URL(`http://${host}/`)), host).to.include('is a link-local address');
    }
  });

  it('refuses a name if any of its addresses is one', async () => {
    const lookUp = (...addresses) =>
      new Promise((resolve) => {
        const resolver = (_name, _options, done) =>
          done(
            null,
            addresses.map((address) => ({ address, family: 4 })),
          );
        guardLookup(resolver)('shop.test', {}, (error, address) => resolve(error?.message ?? address));
      });

    expect(await lookUp('127.0.0.1')).to.equal('127.0.0.1');
    expect(await lookUp('127.0.0.1', '169.254.1.1')).to.equal('shop.test resolves to a link-local address.');
  });

  it('takes a name under localhost for loopback, and asks no resolver', async () => {
    const lookUp = (name) =>
      new Promise((resolve) => {
        const resolver = (_name, _options, done) => done(new Error('asked'));
        guardLookup(resolver)(name, {}, (error, address) => resolve(error?.message ?? address));
      });

    const found = await Promise.all(['a.b.LOCALHOST', 'shop.localhost.', 'localhost.test', 'xlocalhost'].map(lookUp));

    expect(found).to.deep.equal(['127.0.0.1', '127.0.0.1', 'asked', 'asked']);
  });

  it('matches the allowed hosts by name, port and wildcard', () => {
    const allowed = ['Shop.test', 'localhost:3000', '*.staging.test'];
    const passing = ['http://shop.test:81/', 'http://localhost:3000/', 'https://a.b.staging.test/'];
    const failing = [
      'http://myshop.test/',
      'http://shop.test.other.test/',
      'http://localhost/',
      'http://xstaging.test/',
      'http://shop.test@other.test/',
    ];

    expect([...passing, ...failing].filter((url) => !refusalOf(new URL(url), allowed))).to.deep.equal(passing);
  });

  it('sends nothing to a receiver that is not among them', async () => {
    const [listed, unlisted] = [await startReceiver(), await startReceiver()];
    const emulator = await startEmulator({ notifyAllow: [new URL(listed.url).host] });
    try {
      const shop = await openShop(emulator);
      for (const { url } of [unlisted, listed]) await shop.subscribe({ notification_url: url });

      await shop.advance({ days: 0 });

      expect([listed.posts.length, unlisted.posts.length]).to.deep.equal([3, 0]);
      expect((await shop.notifications())[0].attempts[0].error).to.include('--notify-allow');
    } finally {
      await emulator.close();
    }
  });
});
