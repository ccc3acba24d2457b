import { expect } from 'chai';
import { basicAuth, request } from '../support/shop.mjs';
import { RECURRING, UNKNOWN_ID, card, describeModern, monthly, pathOf } from './support.mjs';

const JSON_TYPE = 'application/json';

describeModern('The wire rules of /v1', (openShop, site) => {
  let shop;
  beforeEach(async () => {
    shop = await openShop();
  });

  const send = (method, path, body, type = JSON_TYPE) =>
    request(shop.urls.modern + path, {
      method,
      body,
      headers: { ...basicAuth(shop.secret_key), 'content-type': type },
    });
  const outcomeOf = ({ status, body }) => [status, body.messages?.[0].code];

  it('tells its status without a key', async () => {
    expect(await request(`${site.emulator.url}/status`)).to.deep.include({ status: 200, body: { status: 'NORMAL' } });
  });

  it('answers 401 to a missing key, a wrong one, and the public key outside POST /tokens', async () => {
    for (const headers of [{}, basicAuth('invalid'), basicAuth(shop.public_key), { authorization: 'Basic !' }]) {
      for (const path of ['/merchant', `/tokens/${UNKNOWN_ID}`, '/nowhere']) {
        const { status, body } = await request(shop.urls.modern + path, { headers });
        expect(status).to.equal(401);
        expect(body.messages[0]).to.include({ level: 'error', code: 'not_authorized', facility: 'gateway' });
        expect(body.messages[0]).to.have.keys('level', 'code', 'message', 'facility');
      }
    }
  });

  it('names the type and the ID of what is not found, and nothing for an unknown URL', async () => {
    const types = {
      transactions: 'Transaction',
      cards: 'Card',
      banks: 'Bank',
      tokens: 'Token',
      events: 'Event',
      'recurring/charges': 'RecurringCharge',
    };
    for (const [path, type] of Object.entries(types)) {
      expect(await shop.refusal('GET', `/${path}/nothing`)).to.equal(`404 resource_not_found ${type}[nothing]`);
    }
    expect(await shop.refusal('GET', '/nowhere')).to.equal('404 resource_not_found');
  });

  it('does not take the ID of one kind for another', async () => {
    await shop.charge();
    const { id } = await shop.schedule();
    expect(await shop.refusal('GET', `/transactions/${id}`)).to.equal(`404 resource_not_found Transaction[${id}]`);
  });

  it('answers 400 to a wrong verb, a wrong content type, and what cannot be parsed', async () => {
    const valid = JSON.stringify({ amount: 1, method: card });
    expect(await shop.refusal('DELETE', '/charges')).to.equal('400 invalid_request');
    expect(outcomeOf(await send('POST', '/charges', valid, 'text/plain'))).to.deep.equal([400, 'invalid_request']);
    expect(outcomeOf(await send('POST', '/charges', 'amount=1', 'application/x-www-form-urlencoded'))).to.deep.equal([
      400,
      'invalid_request',
    ]);
    for (const body of [valid.slice(0, -1), '[1]', '7', '['.repeat(100) + ']'.repeat(100)]) {
      expect(outcomeOf(await send('POST', '/charges', body))).to.deep.equal([400, 'malformed_request']);
    }
    expect(outcomeOf(await send('GET', '/cards/%E0'))).to.deep.equal([400, 'malformed_request']);
  });

  it('answers no_content where a body is needed', async () => {
    for (const path of ['/charges', '/cards', '/banks', '/tokens', RECURRING]) {
      expect(await shop.refusal('POST', path)).to.equal('422 no_content');
    }
  });

  it('takes an empty body, null, {} and [] where no input is needed', async () => {
    for (const body of [undefined, '', 'null', '{}', '[]']) {
      for (const type of [JSON_TYPE, 'application/x-www-form-urlencoded']) {
        const voided = await send('POST', `/transactions/${(await shop.charge()).id}/void`, body, type);
        const cancelled = await send('POST', `${pathOf(await shop.schedule())}/cancel`, body, type);
        expect([voided.body.status, cancelled.body.status]).to.deep.equal(['VOIDED', 'COMPLETED']);
      }
    }
  });

  it('takes a charset, and a JSON content type on GET', async () => {
    const json = JSON.stringify({ ...card, name: 'Zoë' });
    for (const [charset, encoding] of Object.entries({ 'UTF-8': 'utf8', 'ISO-8859-1': 'latin1' })) {
      const { body } = await send('POST', '/cards', Buffer.from(json, encoding), `${JSON_TYPE}; charset=${charset}`);
      expect(body.name).to.equal('Zoë');
    }
    expect((await send('GET', '/cards')).body.total_entries).to.equal(2);
  });

  it('takes numbers as strings, a CVV as a number, and lists keyed by index', async () => {
    const reply = await shop.schedule({
      amount: '2000',
      max_occurrences: '3',
      method: { ...card, exp_month: '04', exp_year: '35', cvv: 123 },
      schedule: { ...monthly, interval_delay: '1', days: { 0: '15', 1: 'LAST' } },
    });
    expect(reply).to.include({ amount: 2000, max_occurrences: 3 });
    expect(reply.method).to.include({ exp_month: 4, exp_year: 2035 }).and.not.have.property('cvv');
    expect(reply.schedule).to.deep.equal({ ...monthly, days: ['15', 'LAST'] });
  });

  it('ignores unknown and read-only fields, and null for any that is unset', async () => {
    const nulls = (...names) => Object.fromEntries(names.map((name) => [name, null]));
    const charge = await shop.charge({
      id: UNKNOWN_ID,
      status: 'VOIDED',
      gratuity: 50,
      signature: { mime_type: 'text/plain', data: 'x' },
      ...nulls('account_id', 'currency', 'auto_capture', 'reference', 'data', 'recur'),
      method: { ...card, colour: 'blue', ...nulls('id', 'cvv', 'card_type', 'state', 'country', 'postal_code') },
    });
    expect(charge).to.include({ status: 'AUTHORIZED', auto_capture: true, amount: 1000 });
    expect(charge.id).to.not.equal(UNKNOWN_ID);

    const recurringCharge = await shop.schedule({
      ...nulls('description', 'max_amount', 'max_occurrences', 'occurrences'),
      schedule: { ...monthly, ...nulls('end', 'days') },
    });
    expect(recurringCharge.schedule).to.deep.equal(monthly);
  });

  it("gives back `data` as it came, and reads PHP's [] as an empty object", async () => {
    const data = { order: { lines: [1, 'two', false] }, note: '💳' };
    const { id } = await shop.charge({ data });
    expect((await shop.get(`/transactions/${id}`)).data).to.deep.equal(data);
    expect((await shop.charge({ data: [] })).data).to.deep.equal({});
  });

  it("stamps entities with the account's clock, in UTC", async () => {
    const tokyo = await openShop({ time_zone: 'Asia/Tokyo', now: '2030-01-15T09:00:00+09:00' });
    expect(await tokyo.charge()).to.include({
      created: '2030-01-15T00:00:00.000Z',
      modified: '2030-01-15T00:00:00.000Z',
    });
  });
});
