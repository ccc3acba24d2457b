import { expect } from 'chai';
import { RECURRING, bank, card, describeModern, idsOf, pathOf } from './support.mjs';

describeModern('Lists and search', (openShop) => {
  let shop;
  const amountsAt = async (query) => (await shop.get(`/transactions?${query}`)).results.map(({ amount }) => amount);

  before(async () => {
    shop = await openShop();
    const first = await shop.charge({ amount: 300, reference: 'invoice-1', method: { ...card, name: 'Jo Smith' } });
    await shop.advance({ to: '2030-01-15T10:00:00Z' });
    await shop.charge({ amount: 100, data: { order: { code: 'Zebra' } }, method: { ...bank, name: 'Smiley Sample' } });
    await shop.advance({ to: '2030-01-15T11:00:00Z' });
    await shop.charge({ amount: 200, reference: 'invoice-2' });
    await shop.post(`/charges/${first.id}/refund`, { amount: 50 });
  });

  it('pages, newest first', async () => {
    expect(await shop.get('/transactions')).to.include({ page: 1, page_size: 20, total_entries: 4 });
    expect(await amountsAt('')).to.deep.equal([50, 200, 100, 300]);
    expect(await amountsAt('page=2&page_size=3')).to.deep.equal([300]);
    expect(await amountsAt('page=2&page_size=1&qf=type:CHARGE')).to.deep.equal([100]);
  });

  it('echoes a page past the end, with the true total', async () => {
    for (const page of [9, 2 ** 31 - 1]) {
      expect(await shop.get(`/transactions?page=${page}`)).to.deep.equal({
        page,
        page_size: 20,
        total_entries: 4,
        results: [],
      });
    }
  });

  it('orders by fields, with a plus however it is encoded', async () => {
    for (const order of ['amount', '+amount', '%2Bamount'])
      expect(await amountsAt(`order_by=${order}`)).to.deep.equal([50, 100, 200, 300]);
    expect(await amountsAt('order_by=type,-amount')).to.deep.equal([300, 200, 100, 50]);
    expect(await amountsAt('order_by=created')).to.deep.equal([300, 100, 200, 50]);
  });

  it("orders by any field of the results, the method's too", async () => {
    expect(await amountsAt('order_by=method.type,-amount_refunded')).to.deep.equal([100, 300, 200, 50]);
    expect(await amountsAt('order_by=-name,amount')).to.deep.equal([100, 50, 300, 200]);
    expect(await amountsAt('order_by=name&qf=type:CHARGE&page=2&page_size=2')).to.deep.equal([100]);
  });

  it('orders totals as numbers, and an unset field first', async () => {
    const other = await openShop();
    for (const [amount, max_amount] of [[1000, 5000], [900], [80, 600]])
      await other.settleNext(await other.schedule({ amount, max_amount }), 'pay');
    const amountsBy = async (order) =>
      (await other.get(`${RECURRING}?order_by=${order}`)).results.map(({ amount }) => amount);

    expect(await amountsBy('total_amount')).to.deep.equal([80, 900, 1000]);
    expect(await amountsBy('max_amount')).to.deep.equal([900, 80, 1000]);
    expect(await amountsBy('-next_payment')).to.deep.equal([80, 900, 1000]);
  });

  it('filters by account, and by times that are exclusive', async () => {
    expect(await amountsAt(`account_id=${(await shop.accountIds()).bank}`)).to.deep.equal([100]);
    expect(await amountsAt('start_date=2030-01-15T09:00:00.000Z&end_date=2030-01-15T11:00:00.000Z')).to.deep.equal([
      100,
    ]);
    expect(await amountsAt('start_date=2030-01-15T11:00:00+01:00')).to.deep.equal([50, 200]);
  });

  it('finds text in any field', async () => {
    expect(await amountsAt('q=voice-')).to.deep.equal([200, 300]);
    expect(await amountsAt('q=zebra')).to.deep.equal([100]);
    expect(await amountsAt('q=no such text')).to.deep.equal([]);
  });

  it('matches the start of a word in a named field', async () => {
    expect(await amountsAt('qf=name:Sm')).to.deep.equal([50, 100, 300]);
    expect(await amountsAt('qf=name:mith')).to.deep.equal([]);
    expect(await amountsAt('qf=method.type:bank')).to.deep.equal([100]);
    expect(await amountsAt('qf=data.order.code:zeb')).to.deep.equal([100]);
    expect(await amountsAt('qf=type:C')).to.deep.equal([200, 100, 300]);
  });

  it('takes repeated filters as plain clients, Ruby and PHP write them', async () => {
    for (const [first, second] of [
      ['qf', 'qf'],
      ['qf[]', 'qf[]'],
      ['qf%5B0%5D', 'qf%5B1%5D'],
    ]) {
      expect(await amountsAt(`${first}=name:Sm&${second}=type%3ACHARGE`)).to.deep.equal([100, 300]);
    }
  });

  it('refuses a query that it cannot follow', async () => {
    expect(await shop.refusal('GET', '/transactions?page=0')).to.equal('422 invalid_data page below_minimum_value');
    expect(await shop.refusal('GET', '/transactions?order_by=luck')).to.equal('422 invalid_data order_by invalid');
    expect(await shop.refusal('GET', '/transactions?start_date=today')).to.equal('422 invalid_data start_date invalid');
    expect(await shop.refusal('GET', '/transactions?qf=Smith')).to.equal('422 search_failed');
  });

  it('lists recurring charges with the cancelled and without the deleted', async () => {
    const other = await openShop();
    const active = await other.schedule({ reference: 'a', amount: 2 });
    const cancelled = await other.schedule({ method: bank, amount: 3 });
    await other.post(`${pathOf(cancelled)}/cancel`);
    await other.remove(pathOf(await other.schedule({ reference: 'a' })));
    const found = async (query) => idsOf(await other.get(`${RECURRING}?${query}`));

    expect(await found('')).to.deep.equal([cancelled.id, active.id]);
    expect(await found('order_by=amount')).to.deep.equal([active.id, cancelled.id]);
    expect(await found('status=COMPLETED')).to.deep.equal([cancelled.id]);
    expect(await found('reference=a')).to.deep.equal([active.id]);
    expect(await found(`account_id=${cancelled.account_id}`)).to.deep.equal([cancelled.id]);
    expect((await other.get(RECURRING)).results[1]).to.not.have.property('occurrences');
  });
});
