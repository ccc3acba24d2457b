import { expect } from 'chai';
import { RECURRING, bank, card, cardNumbered, describeModern, idsOf, monthly } from './support.mjs';

describeModern('Saved cards and banks', (openShop) => {
  let shop;
  beforeEach(async () => {
    shop = await openShop();
  });

  it('saves a card without its type, and shows it masked', async () => {
    const labels = { reference: 'customer-7', description: 'Work card' };
    const saved = await shop.post('/cards', { ...card, type: undefined, cvv: '123', ...labels });

    expect(saved).to.include({ ...card, ...labels, number: '************4242', card_type: 'VISA' });
    expect(await shop.get(`/cards/${saved.id}`)).to.deep.equal(saved);
    expect(JSON.stringify(await shop.snapshot()))
      .to.not.include(card.number)
      .and.not.include('"123"');
  });

  it('saves a bank, and names it', async () => {
    expect(await shop.post('/banks', bank)).to.include({
      routing_number: '******013',
      account_number: '******0005',
      bank_name: 'FIRST BANK OF TESTING',
    });
    expect(await shop.post('/banks', { ...bank, routing_number: '000000000' })).to.include({
      bank_name: 'TEST FEDERAL CREDIT UNION',
    });
  });

  it('gives a number one fingerprint', async () => {
    const { fingerprint } = await shop.post('/cards', card);
    expect((await shop.charge({ method: cardNumbered('4242 4242 4242 4242', { exp_month: 1 }) })).method).to.include({
      fingerprint,
    });
    expect(await shop.post('/cards', cardNumbered('4111111111111111'))).to.not.include({ fingerprint });
  });

  it('saves a card that will be declined, and no bank with a bad routing number', async () => {
    const { id } = await shop.post('/cards', cardNumbered('4000000000000002'));
    expect((await shop.rest('POST', '/charges', { amount: 1, method: id })).body.messages[0].code).to.equal(
      'card_declined',
    );
    expect(await shop.refusal('POST', '/banks', { ...bank, routing_number: '000000001' })).to.equal(
      '422 ach_invalid_routing_number',
    );
  });

  it('lists each kind by itself, with filters', async () => {
    const first = await shop.post('/cards', { ...card, reference: 'a', exp_month: 3, exp_year: 2031 });
    const second = await shop.post('/cards', { ...card, reference: 'b', exp_month: 3, exp_year: 2032 });
    const savedBank = await shop.post('/banks', { ...bank, reference: 'a' });
    const found = async (path) => idsOf(await shop.get(path));

    expect(await found('/cards')).to.deep.equal([second.id, first.id]);
    expect(await found('/cards?reference=a')).to.deep.equal([first.id]);
    expect(await found('/cards?exp_month=3')).to.deep.equal([second.id, first.id]);
    expect(await found('/cards?exp_month=3&exp_year=2032')).to.deep.equal([second.id]);
    expect(await found('/banks?reference=a')).to.deep.equal([savedBank.id]);
    expect(await shop.refusal('GET', `/banks/${first.id}`)).to.equal(`404 resource_not_found Bank[${first.id}]`);
  });

  it('charges by the ID, or by the whole object that was read', async () => {
    for (const saved of [await shop.post('/cards', card), await shop.post('/banks', bank)]) {
      for (const method of [saved.id, saved])
        expect((await shop.charge({ method })).method).to.include({ fingerprint: saved.fingerprint });
    }
  });

  it('forgets a deleted method, while a recurring charge keeps its own copy', async () => {
    const saved = await shop.post('/cards', card);
    const recurringCharge = await shop.schedule({ method: saved.id, max_occurrences: 1 });

    expect(await shop.remove(`/cards/${saved.id}`)).to.deep.equal(saved);

    for (const verb of ['GET', 'DELETE']) expect(await shop.refusal(verb, `/cards/${saved.id}`)).to.match(/^404/);
    expect(await shop.refusal('POST', '/charges', { amount: 1, method: saved.id })).to.equal(
      `404 resource_not_found PaymentMethod[${saved.id}]`,
    );
    await shop.advance({ days: 31 });
    expect(await shop.history(recurringCharge)).to.deep.equal(['2030-02-01 1000 PAID']);
  });

  it('is good through the month of its expiry', async () => {
    const { id: method } = await shop.post('/cards', { ...card, exp_month: 1, exp_year: 2030 });
    await shop.advance({ to: '2030-01-31T23:59:59Z' });
    await shop.charge({ method });

    await shop.advance({ to: '2030-02-01T00:00:00Z' });

    const body = { amount: 1, method, schedule: { ...monthly, start: '2030-03-01' } };
    for (const path of ['/charges', RECURRING])
      expect(await shop.refusal('POST', path, body)).to.equal('422 payment_method_expired');
  });
});
