import { expect } from 'chai';
import { REST_ROUTES } from '../../dist/src/api/rest/routes/index.js';
import { RECURRING, bank, card, describeModern, monthly, signature } from './support.mjs';

/** One record of each kind, by the start of its paths. */
async function stock(shop) {
  const accounts = await shop.accountIds();
  const [charge, recurringCharge] = [await shop.charge({ signature }), await shop.schedule()];
  const ids = {
    accounts: accounts.card,
    'ach-accounts': accounts.bank,
    charges: charge.id,
    transactions: charge.id,
    signatures: charge.signature_id,
    recurring: recurringCharge.id,
    cards: (await shop.post('/cards', card)).id,
    banks: (await shop.post('/banks', bank)).id,
    tokens: (await shop.post('/tokens', card)).id,
    events: (await shop.events())[0].id,
  };
  return { ids, occurrenceId: recurringCharge.occurrences[0].id };
}

describeModern('Accounts on one server', (openShop) => {
  it("never reach another's records, even with rows of the same number", async () => {
    const [owner, other] = [await openShop(), await openShop()];
    const { ids, occurrenceId } = await stock(owner);
    await stock(other);
    const before = await owner.snapshot();
    const body = { amount: 1, method: card, schedule: monthly };

    for (const { verb, path } of REST_ROUTES.filter((route) => route.path.includes('{id}'))) {
      const url = path.replace('{id}', ids[path.split('/')[1]]).replace('{oid}', occurrenceId);
      expect(
        await other.refusal(
          verb.toUpperCase(),
          url,
          verb === 'get' ? undefined : path.endsWith('/sign') ? signature : body,
        ),
        `${verb} ${path}`,
      ).to.match(/^404 resource_not_found \w+\[/);
    }
    for (const fields of [
      { method: ids.cards },
      { method: ids.tokens },
      { method: { token_id: ids.tokens } },
      { account_id: ids.accounts },
    ]) {
      expect(await other.refusal('POST', '/charges', { ...body, ...fields })).to.match(/^404/);
    }
    expect(await other.refusal('POST', '/tokens', { token_id: ids.cards })).to.match(/^404/);
    await other.rest('POST', '/merchant/purge-test-data');

    expect(await owner.snapshot()).to.deep.equal(before);
    for (const path of ['/transactions', '/transactions?q=4242', '/cards', '/banks', '/events', RECURRING]) {
      expect(await other.get(path)).to.include({ total_entries: 0 });
    }
  });
});
