import { expect } from 'chai';
import fc from 'fast-check';
import { repeats } from '../support/repeats.mjs';
import { describeOnEachDatabase } from '../support/shop.mjs';
import { newCustomer } from './helpers.mjs';
import { REPLY_FORMATS, REQUEST_FORMS, post, toForm, treeOf } from './wire.mjs';

// eslint-disable-next-line no-control-regex -- XML has no way to hold these
const NOT_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

const syntax = fc.constantFrom(
  ...'&amp; &#60; &nbsp; ]]> <!-- %41 + ; "; \\u0041 \r\n \r \n \0 Ã© \u2028 \uFEFF'.split(' '),
);
const unit = fc.oneof(
  syntax,
  ...['binary-ascii', 'binary', 'grapheme'].map((unit) => fc.string({ unit, minLength: 1, maxLength: 1 })),
);
const anyText = fc.string({ unit, maxLength: 25, size: 'max' });

describeOnEachDatabase('Any text', (site) => {
  let shop;
  before(async () => {
    shop = await site.openShop();
  });

  const companyOf = async (customer_id, format) =>
    (await post(shop, toForm(treeOf(shop, 'GetCustomer', { customer_id, format })))).reply.customer.company;

  for (const [form, write] of Object.entries(REQUEST_FORMS)) {
    it(`survives a request in ${form}`, () =>
      fc.assert(
        fc.asyncProperty(anyText, async (text) => {
          const company = form.includes('XML') ? text.replace(NOT_XML, '') : text;

          const { reply } = await post(
            shop,
            write(treeOf(shop, 'NewCustomer', { first_name: 'A', last_name: 'B', company })),
          );

          expect(await companyOf(reply.customer_id, 'json')).to.equal(company.trim());
        }),
        { numRuns: repeats(40) },
      ));
  }

  for (const format of Object.keys(REPLY_FORMATS)) {
    it(`survives a reply in ${format}`, () =>
      fc.assert(
        fc.asyncProperty(anyText, async (company) => {
          const expected = format === 'xml' ? company.trim().replace(NOT_XML, '') : company.trim();

          expect(await companyOf(await newCustomer(shop, { company }), format)).to.equal(expected);
        }),
        { numRuns: repeats(40) },
      ));
  }

  it('has half a surrogate pair replaced', async () => {
    expect(await companyOf(await newCustomer(shop, { company: 'a\ud83db' }), 'xml')).to.equal('a\ufffdb');
  });
});
