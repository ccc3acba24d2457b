import { expect } from 'chai';
import { describeOnEachDatabase } from '../support/shop.mjs';
import { listed } from './helpers.mjs';

// In the order in which they sort.
const NAMES = [
  '100%',
  '1000',
  'a"b',
  "a'b",
  'a?b',
  'a\\b',
  'a_b',
  'axb',
  'Émile',
  'Eva',
  'ΟΔΌΣ',
  'か',
  'が',
  '🙂',
  '🙃',
];

describeOnEachDatabase('Text filters', (site) => {
  let shop;
  const namesListed = async (kind, filters) => (await listed(shop, kind, filters)).map((index) => NAMES[index]);

  before(async () => {
    shop = await site.openShop();
    for (const last_name of NAMES) await shop.subscribe({}, { customer: { first_name: 'Ada', last_name } });
  });

  for (const [part, name] of [
    ['%', '100%'],
    ['_', 'a_b'],
    ['"', 'a"b'],
    ["'", "a'b"],
    ['?', 'a?b'],
    ['\\', 'a\\b'],
    ['EM', 'Émile'],
    ['év', 'Eva'],
    ['か', 'か'],
    ['ém', 'Émile'],
    ['E\u0301m', 'Émile'],
    ['οσ', 'ΟΔΌΣ'],
    ['🙃', '🙃'],
  ]) {
    it(`finds only ${name} by the part ${part}`, async () => {
      expect(await namesListed('Customer', { last_name: part })).to.deep.equal([name]);
      expect(await namesListed('Charge', { customer_last_name: part })).to.deep.equal([name]);
    });
  }

  it('finds each name whole, in either letter case', async () => {
    for (const name of NAMES) {
      for (const customer_last_name of [name.toUpperCase(), name.toLowerCase()]) {
        expect(await namesListed('Recurring', { customer_last_name })).to.deep.equal([name]);
      }
    }
  });

  it('sorts by the code points, without case or accents', async () => {
    expect(await namesListed('Customer', { sort_dir: 'asc' })).to.deep.equal(NAMES);
  });
});
