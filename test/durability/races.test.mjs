import { expect } from 'chai';
import { connect } from '../../dist/src/index.js';
import { inParallel, shopOn } from '../support/clients.mjs';
import { DATABASES, MARIADB } from '../support/databases.mjs';
import { serve } from '../support/processes.mjs';
import { NEVER_TIMES_OUT, startReceiver } from '../support/receiver.mjs';
import { itAtLength } from '../support/repeats.mjs';
import { allOf, openShop, visa } from '../support/shop.mjs';

/** One account, through each server. MariaDB gets two, started at the same moment on an empty database. */
async function startServers(database) {
  const where = await database.create();
  const servers = await Promise.all((database === MARIADB ? [1, 2] : [1]).map(() => serve(['--database', where])));
  const { client_id } = await openShop(connect(servers[0].url), { ...NEVER_TIMES_OUT, dialect: 'opengateway' });
  const shops = await Promise.all(servers.map((server) => shopOn(server, client_id)));
  return { servers, shops, through: (index) => shops[index % shops.length] };
}

const paymentKeys = async (shop) =>
  (await allOf(shop, 'Charge')).map(({ customer, date }) => `${customer.id} ${date.slice(0, 10)}`);

for (const database of DATABASES) {
  describe(`Calls that race the daily run, on ${database.name}`, () => {
    itAtLength('leave no charge after a cancel', async () => {
      const { through } = await startServers(database);
      const ids = await inParallel(40, (index) => through(index).subscribe({ interval: 1 }));

      const move = through(0).advance({ days: 200 });
      const paidAtCancel = [];
      for (const recurring_id of ids) {
        await through(1).call('CancelRecurring', { recurring_id });
        paidAtCancel.push((await allOf(through(1), 'Charge', { recurring_id })).length);
      }
      await move;

      expect(new Set(paidAtCancel).size, 'the cancels fell on different days').to.be.above(3);
      for (const [index, recurring_id] of ids.entries()) {
        const charges = await allOf(through(0), 'Charge', { recurring_id });
        expect(charges).to.have.length(paidAtCancel[index]);
        expect(charges.at(-1).date <= (await through(0).recurring(recurring_id)).cancel_date).to.equal(true);
      }
    });

    it('leave one live subscription after two card updates, and one payment a day', async () => {
      const { through } = await startServers(database);
      const ids = await inParallel(20, (index) => through(index).subscribe({ interval: 1 }));

      const move = through(0).advance({ days: 60 });
      for (const recurring_id of ids) {
        const replies = await Promise.all(
          [0, 1].map((index) => through(index).legacy('UpdateCreditCard', { recurring_id, credit_card: visa })),
        );
        expect(replies.map(({ response_code, error }) => response_code ?? error)).to.have.members(['104', 5000]);
      }
      await move;

      expect(await allOf(through(0), 'Recurring')).to.have.length(20);
      const payments = await paymentKeys(through(0));
      expect([payments.length, new Set(payments).size]).to.deep.equal([20 * 61, 20 * 61]);
    });
  });
}

if (MARIADB) {
  describe('Two servers on one MariaDB database', () => {
    it('make one demo account, give out no ID twice, and keep a coupon to its limit', async () => {
      const { servers, shops, through } = await startServers(MARIADB);
      await shops[0].addCoupon({ code: 'TEN', applies_to: 'all_payments', percent_off: 50, max_uses: 10 });

      const ids = await inParallel(120, (index) => through(index).subscribe({}, { coupon: 'TEN' }));

      expect((await connect(servers[1].url).accounts()).filter(({ api_id }) => api_id === 'demo')).to.have.length(1);
      expect(new Set(ids).size).to.equal(120);
      expect(await allOf(shops[1], 'Recurring', { amount: '5.00' })).to.have.length(10);
      expect(servers.map(({ output }) => output).join()).not.to.match(/ERROR|WARN/);
    });

    it("stop without waiting for each other's receivers", async () => {
      const { servers, shops } = await startServers(MARIADB);
      const receiver = await startReceiver(() => undefined);
      await inParallel(4, () => shops[0].subscribe({ notification_url: receiver.url }));
      await receiver.until(1);
      const waiting = shops[1].advance({ days: 0 }).catch((error) => error.message);
      await shops[1].call('GetPlans');

      expect(await servers[1].stop()).to.equal(0);

      expect(receiver.posts.length).to.equal(1);
      expect(await waiting).to.include('The server is stopping');
    });

    it('run the same days with no double payment, and make each delivery once', async () => {
      const { shops, through } = await startServers(MARIADB);
      const receiver = await startReceiver();
      await inParallel(24, (index) =>
        through(index).subscribe({ interval: 3, notification_url: `${receiver.url}/${index % 3}` }),
      );

      for (const to of ['2030-01-20', '2030-01-31', '2030-02-14'])
        await Promise.all(shops.map((shop) => shop.advance({ to })));

      const payments = await paymentKeys(shops[1]);
      expect([payments.length, new Set(payments).size]).to.deep.equal([24 * 11, 24 * 11]);
      const bodies = receiver.posts.map(({ body }) => body);
      expect([bodies.length, new Set(bodies).size]).to.deep.equal([24 * 12, 24 * 12]);
    });
  });
}
