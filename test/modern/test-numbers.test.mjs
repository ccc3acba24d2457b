import { expect } from 'chai';
import { bank, card, cardNumbered, describeModern } from './support.mjs';

const APPROVED = {
  VISA: ['4242424242424242', '4012888888881881', '4012000010000', '4111111111111111'],
  MASTERCARD: ['5105105105105100', '5499740000000057'],
  AMERICAN_EXPRESS: ['378282246310005', '371449635398431'],
  DISCOVER: ['6011111111111117', '6011000990139424'],
  DINERS_CLUB: ['30569309025904', '38520000023237'],
  JCB: ['3530111333300000', '3566002020360505'],
  UNKNOWN: ['9999999999999995'],
};

const DECLINED_CARDS = {
  '002': 'card_declined',
  '044': 'card_declined_insufficient_funds',
  '051': 'card_declined_limit_exceeded',
  '069': 'card_expired',
  119: 'card_declined_processing_error',
  127: 'card_declined_hold',
  135: 'card_type_not_accepted',
};

const DECLINED_BANKS = {
  1000000001: ['ach_declined', 'Transaction was declined'],
  1000000002: ['ach_declined_hold', 'Transaction was declined'],
  1000000003: ['ach_declined_duplicate', 'Transaction was declined as a duplicate'],
  1000000004: ['ach_invalid_account_number', 'Account number is invalid'],
  1000000005: ['ach_insufficient_funds', 'Transaction was declined due to insufficient funds'],
  1000000006: ['ach_account_not_found', 'Account was not found'],
  1000000007: ['ach_account_closed', 'Account is closed'],
  1000000008: ['ach_account_frozen', 'Account is frozen'],
  1000000009: ['ach_limit_exceeded', 'Transaction was declined due to limits exceeded'],
};

const checked = { cvv: '123', address1: '123 Main St', postal_code: '78730' };
const ending = (digits, fields = checked) => cardNumbered(`4000000000000${digits}`, fields);

describeModern('Test numbers', (openShop) => {
  let shop;
  beforeEach(async () => {
    shop = await openShop();
  });

  /** The stored charge, approved or not, and the error if there was one. */
  async function attempt(method) {
    const { status, body } = await shop.rest('POST', '/charges', { amount: 1000, method });
    if (status === 200) return { status, charge: body };
    expect(body).to.have.keys('messages');
    const [error] = body.messages;
    const charge = await shop.get(`/transactions/${error.entity_id}`);
    const facility = error.code === 'card_expired' ? 'gateway' : 'payment_processor';
    expect(error).to.include({ facility }).and.not.have.property('context');
    expect(charge)
      .to.include({ status: 'FAILED', failure_code: error.code })
      .and.not.have.property('authorization_code');
    return { status, charge, ...error };
  }

  const setPolicy = async (policy) => shop.patch(`/accounts/${(await shop.accountIds()).card}`, policy);

  /** The names of the methods that fail, each of which must fail with this code. */
  async function rejectedAmong(methods, code) {
    const rejected = [];
    for (const [name, method] of Object.entries(methods)) {
      const outcome = await attempt(method);
      expect(outcome.code).to.be.oneOf([undefined, code]);
      if (outcome.code) rejected.push(name);
    }
    return rejected;
  }

  it('approves the cards of each brand, and masks them at their own length', async () => {
    for (const [card_type, numbers] of Object.entries(APPROVED)) {
      for (const number of numbers) {
        const charge = await shop.charge({ method: cardNumbered(number, { ...checked, card_type }) });
        expect(charge).to.include({ cvv_result: 'MATCHED', avs_result: 'ADDRESS_AND_POSTAL_CODE' });
        expect(charge.method).to.include({ card_type, number: number.replace(/\d(?=\d{4})/g, '*') });
      }
    }
  });

  it('declines cards, and stores the failed charge', async () => {
    for (const [digits, code] of Object.entries(DECLINED_CARDS))
      expect(await attempt(ending(digits))).to.include({ status: 422, code });
    expect(await attempt(ending('069'))).to.include({ message: 'Card is expired' });
  });

  it("declines bank accounts, in the vendor's words", async () => {
    for (const [account_number, [code, message]] of Object.entries(DECLINED_BANKS)) {
      expect(await attempt({ ...bank, account_number })).to.include({ status: 422, code, message });
    }
    expect(await attempt({ ...bank, account_number: '1000000010' })).to.include({
      status: 500,
      code: 'ach_processing_error',
    });
    expect(await attempt({ ...bank, routing_number: '000000001' })).to.include({
      code: 'ach_invalid_routing_number',
      message: 'Routing number is invalid',
    });
    expect(await attempt({ ...bank, routing_number: '111000025', account_number: '1000000001' })).to.include({
      status: 200,
    });
  });

  it('reports the result of each check', async () => {
    const results = [
      [ending('077'), { cvv_result: 'UNAVAILABLE' }],
      [ending('101'), { cvv_result: 'NOT_MATCHED' }],
      [ending('010'), { avs_result: 'NO_MATCH' }],
      [ending('085'), { avs_result: 'UNAVAILABLE' }],
      [ending('093'), { avs_result: 'AVS_ERROR_INELIGIBLE' }],
      [ending('028'), { avs_result: 'POSTAL_CODE' }],
      [ending('028', { address1: '123 Main St' }), { avs_result: 'NO_MATCH' }],
      [ending('036'), { avs_result: 'ADDRESS' }],
      [ending('036', { postal_code: '78730' }), { avs_result: 'NO_MATCH' }],
    ];
    for (const [method, result] of results) expect((await attempt(method)).charge).to.include(result);
    expect(await shop.charge()).to.not.have.any.keys('cvv_result', 'avs_result');
  });

  for (const [cvv_policy, rejected] of Object.entries({
    DISABLED: [],
    OPTIONAL: ['wrong'],
    REQUIRE_MATCH_LENIENT: ['wrong'],
    REQUIRE_MATCH_STRICT: ['wrong', 'unavailable'],
  })) {
    it(`follows the CVV policy ${cvv_policy}`, async () => {
      await setPolicy({ cvv_policy, required_payment_fields: 'cvv' });
      const methods = {
        right: { ...card, ...checked },
        wrong: ending('101'),
        unavailable: ending('077'),
      };
      expect(await rejectedAmong(methods, 'card_cvv_incorrect')).to.deep.equal(rejected);
    });
  }

  it('rejects a card that was stored without a CVV, once the policy needs a match', async () => {
    const [lenient, demanding] = [await shop.schedule(), await shop.schedule()];
    expect(await shop.settleNext(lenient, 'pay')).to.include({ status: 'PAID' });

    await setPolicy({ cvv_policy: 'REQUIRE_MATCH_LENIENT', required_payment_fields: 'cvv' });

    expect((await shop.settleNext(demanding, 'pay')).transactions[0]).to.include({
      failure_code: 'card_cvv_incorrect',
    });
  });

  for (const [avs_policy, rejected] of Object.entries({
    DISABLED: [],
    SUBMIT_IGNORE_RESULT: [],
    ADDR_OR_POSTAL_CODE_LENIENT: ['neither'],
    ADDR_OR_POSTAL_CODE_STRICT: ['neither', 'unavailable'],
    EXACT_ADDR_AND_POSTAL_CODE_LENIENT: ['address', 'postal', 'neither'],
    EXACT_ADDR_AND_POSTAL_CODE_STRICT: ['address', 'postal', 'neither', 'unavailable'],
    ADDR_STRICT: ['postal', 'neither', 'unavailable'],
    POSTAL_CODE_STRICT: ['address', 'neither', 'unavailable'],
  })) {
    it(`follows the AVS policy ${avs_policy}`, async () => {
      await setPolicy({ avs_policy });
      const methods = {
        both: { ...card, ...checked },
        address: ending('036'),
        postal: ending('028'),
        neither: ending('010'),
        unavailable: ending('085'),
      };
      expect(await rejectedAmong(methods, 'card_avs_rejected')).to.deep.equal(rejected);
    });
  }

  it('lets a matching CVV excuse the address, if the account says so', async () => {
    await setPolicy({ ignore_avs_failure_if_cvv_match: true });
    expect(
      await rejectedAmong({ withCvv: ending('010'), without: ending('010', {}) }, 'card_avs_rejected'),
    ).to.deep.equal(['without']);
  });

  it('takes only the accepted brands', async () => {
    await setPolicy({ accepted_card_types: 'VISA, JCB' });
    const methods = { visa: card, amex: cardNumbered('378282246310005'), jcb: cardNumbered('3530111333300000') };
    expect(await rejectedAmong(methods, 'card_type_not_accepted')).to.deep.equal(['amex']);
  });
});
