import { expect } from 'chai';
import { basicAuth, describeOnEachDatabase, modernVisa, request } from '../support/shop.mjs';

describeOnEachDatabase('Text that ends in a space', (site) => {
  // In the order of their code points. Padding would put the second before the first, and make the third its equal.
  const REFERENCES = ['abc', 'abc\t', 'abc ', 'abc  '];
  let shop;
  before(async () => {
    shop = await site.openShop();
    for (const reference of REFERENCES.toReversed()) {
      const schedule = { start: '2030-02-01', interval_unit: 'MONTH', interval_delay: 1 };
      await shop.v1('POST', '/recurring/charges', { amount: 100, method: modernVisa, reference, schedule });
    }
  });

  const referencesOf = async (query) =>
    (await shop.v1('GET', `/recurring/charges?${query}`)).results.map(({ reference }) => reference);

  it('is found only by itself', async () => {
    for (const reference of REFERENCES) {
      expect(await referencesOf(`reference=${encodeURIComponent(reference)}`)).to.deep.equal([reference]);
    }
  });

  it('is sorted after the text without it', async () => {
    expect(await referencesOf('order_by=reference')).to.deep.equal(REFERENCES);
  });

  it('is not a key', async () => {
    const padded = await request(`${shop.urls.modern}/tokens`, {
      method: 'POST',
      json: modernVisa,
      headers: basicAuth(`${shop.public_key} `),
    });

    expect(padded.status).to.equal(401);
  });
});
