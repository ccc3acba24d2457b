import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { connect } from '../../dist/src/index.js';
import { DATABASES, MARIADB, queryMysql } from '../support/databases.mjs';
import { serve } from '../support/processes.mjs';
import { basicAuth, openShop, request } from '../support/shop.mjs';

const NUMBER = '4012888888881881';
const ACCOUNT_NUMBER = '73829104';
const CVV = '7391';
const SECRETS = /4012[ -]?8888[ -]?8888|73829104|(?<![\w-])7391(?![\w-])/;

async function everythingIn(database, where) {
  if (database !== MARIADB) return ['', '-wal'].map((suffix) => readFileSync(where + suffix, 'latin1')).join();
  const tables = (await queryMysql(where, 'show tables')).flatMap(Object.values);
  return JSON.stringify(await Promise.all(tables.map((table) => queryMysql(where, 'select * from ??', [table]))));
}

for (const database of DATABASES) {
  describe(`Card numbers and CVVs, on ${database.name}`, () => {
    it('reach neither the database, the log nor a snapshot, whether a request is good or bad', async () => {
      const where = await database.create();
      const server = await serve(['--database', where]);
      const shop = await openShop(connect(server.url));
      const credit_card = { card_num: NUMBER, name: 'Ada Tester', exp_month: 12, exp_year: 2099, cvv: CVV };
      const card = { type: 'card', number: NUMBER, exp_month: 12, exp_year: 2099, cvv: Number(CVV) };
      const post = (url, body, headers) => request(url, { method: 'POST', body, headers });

      const recurring_id = await shop.subscribe({}, { credit_card });
      await shop.call('UpdateCreditCard', {
        recurring_id,
        credit_card: { ...credit_card, card_num: '4012 8888 8888 1881' },
      });
      await shop.legacy('Charge', {
        amount: NUMBER,
        credit_card: { ...credit_card, exp_month: 13 },
        cc: NUMBER,
        CVV2: CVV,
      });
      await shop.legacy('Charge', { amount: 1, credit_card: NUMBER });
      await shop.legacy(NUMBER, { credit_card });
      await post(shop.urls.legacy, `{"api_id":"${shop.api_id}","credit_card":{"card_num":"${NUMBER}","cvv":${CVV}x}}`);
      await post(
        `${shop.urls.legacy}?card_num=${NUMBER}&cvv=${CVV}`,
        `<a><api_id>${shop.api_id}</api_id><card_num>${NUMBER}</a>`,
      );
      await shop.v1('POST', '/charges', {
        amount: 100,
        method: card,
        recur: { interval_unit: 'WEEK', interval_delay: 1 },
      });
      await shop.v1('POST', '/cards', card);
      await shop.v1('POST', '/banks', {
        routing_number: '000000013',
        account_number: ACCOUNT_NUMBER,
        account_type: 'CHECKING',
      });
      await shop.v1('POST', '/tokens', { ...card, exp_month: 99 });
      await post(`${shop.urls.modern}/tokens`, new URLSearchParams(card), basicAuth(shop.public_key));
      await shop.rest('POST', '/charges', { amount: 100, method: NUMBER });
      await shop.rest('GET', `/cards/${NUMBER}?number=${NUMBER}`);
      await shop.rest('POST', '/charges', { amount: 100, method: JSON.stringify({ cvv: CVV, number: NUMBER }) });
      await shop.legacy('Charge', {
        amount: 1,
        credit_card: JSON.stringify(credit_card),
        note: JSON.stringify(shop.authentication),
      });
      await shop.rest('GET', `/transactions/${shop.secret_key}`);
      await shop.advance({ days: 31 });

      const journal = await shop.requests();
      expect(journal).to.have.length(17);
      await server.prints(/clock 200/);
      const places = {
        database: await everythingIn(database, where),
        log: server.output,
        snapshot: JSON.stringify(await shop.snapshot()),
      };
      for (const [place, text] of Object.entries(places)) {
        expect(text, place).to.include('1881');
        expect(SECRETS.exec(text)?.[0], place).to.equal(undefined);
      }
      expect(places.log + places.snapshot + JSON.stringify(journal)).not.to.include(shop.secret_key);
    });
  });
}
