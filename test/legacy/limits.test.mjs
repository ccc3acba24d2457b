import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { describeOnEachDatabase } from '../support/shop.mjs';
import { newCustomer, newEmail } from './helpers.mjs';
import { REQUEST_FORMS, openSqliteShop, parseXml, post, toXml, treeOf } from './wire.mjs';

const MIB = 1024 * 1024;
const TOO_LARGE = 'The body is larger than the limit of 1 MiB.';

const nested = (depth) => (depth === 0 ? 'x' : { a: nested(depth - 1) });
const fields = (count) => Object.fromEntries(Array.from({ length: count }, (_, index) => [`f${index}`, 'x']));

describe('The limits of a legacy request', () => {
  let shop;
  before(async () => {
    shop = await openSqliteShop();
  });
  const reasonFor = async (body) => (await post(shop, body)).reason;

  it('takes 1 MiB, and not a byte more', async () => {
    const body = toXml(treeOf(shop, 'GetPlans')).padEnd(MIB);

    for (const pack of [String, gzipSync]) {
      expect(await reasonFor(pack(body))).to.equal(null);
      expect(await reasonFor(pack(`${body} `))).to.equal(TOO_LARGE);
    }
  });

  for (const [what, headers, start] of [
    ['whose declared length is too large', { 'content-length': 100 * MIB }, '<request>'],
    ['whose chunks pass the limit', {}, Buffer.alloc(MIB + 1)],
    [
      'that inflates past the limit',
      { 'content-encoding': 'gzip', 'content-length': MIB },
      gzipSync(Buffer.alloc(8 * MIB)),
    ],
  ]) {
    it(`refuses a body ${what}, before it has all been sent`, async () => {
      const sending = httpRequest(shop.urls.legacy, { method: 'POST', headers, agent: false });

      sending.on('error', () => undefined).write(start);
      const [response] = await once(sending, 'response');

      expect(response.headers['x-emulator-reason']).to.equal(TOO_LARGE);
      expect(parseXml(await text(response)).error).to.equal('1000');
      sending.destroy();
    });
  }

  it('does not invite a body that it would refuse', async () => {
    const headers = { 'content-length': 100 * MIB, expect: '100-continue' };
    const sending = httpRequest(shop.urls.legacy, { method: 'POST', headers, agent: false });
    const interim = [];
    sending.on('error', () => undefined).on('information', ({ statusCode }) => interim.push(statusCode));

    const [response] = await once(sending, 'response');

    expect([interim, response.headers['x-emulator-reason']]).to.deep.equal([[], TOO_LARGE]);
    sending.destroy();
  });

  for (const [form, write] of Object.entries(REQUEST_FORMS)) {
    it(`takes a depth of 16 in ${form}, and no more`, async () => {
      expect(await reasonFor(write(treeOf(shop, 'GetPlans', nested(16))))).to.equal(null);
      expect(await reasonFor(write(treeOf(shop, 'GetPlans', nested(17))))).to.include('deeper than the limit of 16');
    });

    it(`takes 1,000 fields in ${form}, and no more`, async () => {
      expect(await reasonFor(write(treeOf(shop, 'GetPlans', fields(997))))).to.equal(null);
      expect(await reasonFor(write(treeOf(shop, 'GetPlans', fields(998))))).to.include('limit of 1000 fields');
    });
  }
});

describeOnEachDatabase('The limits of legacy text', (site) => {
  for (const character of ['a', 'İ', '🙂']) {
    it(`keeps 255 of ${character}, and refuses 256`, async () => {
      const shop = await site.openShop();
      const company = character.repeat(255);
      const customer_id = await newCustomer(shop, { company });

      const { error } = await shop.legacy('UpdateCustomer', { customer_id, company: company + character });

      expect(error).to.equal(1000);
      expect((await shop.call('GetCustomer', { customer_id })).customer.company).to.equal(company);
    });
  }

  it('keeps an email body of 65,535 characters, and refuses one more', async () => {
    const shop = await site.openShop();
    const email_body = '🙂'.repeat(65_535);
    const { email_id } = await newEmail(shop, { email_body });

    const { error } = await shop.legacy('UpdateEmail', { email_id, email_body: `${email_body}!` });

    expect(error).to.equal(1000);
    expect((await shop.call('GetEmail', { email_id })).email.email_body).to.equal(email_body);
  });
});
