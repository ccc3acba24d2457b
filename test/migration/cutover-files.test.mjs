import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import iconv from 'iconv-lite';
import { readMethods } from '../../dist/src/migration/cutover/methods-file.js';
import { readRequests } from '../../dist/src/migration/cutover/requests-file.js';
import { scratchFolder } from '../support/databases.mjs';

function saved(content) {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, content);
  return path;
}
const messageOf = (reading) =>
  reading.then(
    () => 'It was read.',
    ({ message }) => message.replace(/^.*\/file/, 'file'),
  );

describe('The methods file', () => {
  const requests = [
    { id: 1000, customer_id: 7 },
    { id: 1001, customer_id: 8 },
    { id: 1002, customer_id: 8 },
  ];
  const SHEET = 'recurring_id,customer_id,name,method\n1000,7,"Zoé, ""Z""",-card_A\n1001,8,Ben,card_B\n1002,8,Ben,\n';

  const SAVED = {
    'with a byte-order mark and CRLF': `\ufeff${SHEET.replaceAll('\n', '\r\n')}`,
    'with names in a Cyrillic code page': iconv.encode(SHEET.replace('Ben', 'Борис'), 'windows-1251'),
    'with CR alone': SHEET.replaceAll('\n', '\r'),
    'in UTF-16 with tabs': iconv.encode(SHEET.replaceAll(',', '\t'), 'utf-16le', { addBOM: true }),
    'in Windows-1252 with semicolons': iconv.encode(`sep=;\n${SHEET.replaceAll(',', ';')}`, 'windows-1252'),
    'with a title, empty rows and a total': `Cards, "as of June\n,,,\n${SHEET.replaceAll('\n', '\n\n,,,\n')}Total,3\n`,
    'with other headers, in another order': '" Method ","Recurring ID"\n-card_A , 1000\ncard_B,1001\n',
    'with IDs as a spreadsheet shows them': 'recurring_id;method\n1.000;\'-card_A\n1001,00;="card_B"\n',
    'with a row twice, and rows for others': `${SHEET}1001,8,Ben,card_B\n2000,9,Cy,card_C\n`,
    'with a long number that is no card': 'recurring_id,internal_id,method\n1000,1700000000004,-card_A\n1001,,card_B',
  };
  for (const [how, content] of Object.entries(SAVED)) {
    it(`is read ${how}`, async () => {
      expect(Object.fromEntries(await readMethods(saved(content), requests))).to.deep.equal({
        1000: '-card_A',
        1001: 'card_B',
      });
    });
  }

  it("gives a customer's method to each subscription that has none of its own", async () => {
    const methods = await readMethods(saved('customer_id,recurring_id,method\n8,,card_B\n8,1002,card_C'), requests);

    expect(Object.fromEntries(methods)).to.deep.equal({ 1001: 'card_B', 1002: 'card_C' });
  });

  const REFUSED = [
    [`${SHEET}1001,8,Ben,card_X`, 'file, line 5: Subscription 1001 has another method on line 3.'],
    ['customer_id,method\n8,card_B\n\n8,card_X', 'file, line 4: Subscription 1001 has another method on line 2.'],
    ['recurring_id,customer_id,method\n1000,8,card_B', 'line 2: Subscription 1000 belongs to customer 7, not 8.'],
    [`${SHEET}1003,9,4242 4242 4242 4242 12 30,`, 'line 5: It holds a full card number'],
    [`Paid with 378282246310005\n${SHEET}`, 'line 1: It holds a full card number'],
    [`${SHEET}1003,9,Cy,4242424242424241`, 'line 5: It holds a full card number'],
    [`${SHEET}1003,9,Cy,4.24242E+15`, 'line 5: It holds a full card number'],
    [`${SHEET}1003,9,Cy,#NAME?`, 'line 5: Expected the ID of a saved card as method, received "#NAME?"'],
    [`${SHEET}1003,9,Cy,Jr,card_C`, 'line 5: It has more cells than the header'],
    [`${SHEET}1003,9,"Cy\nFree",card_C\n1.5,9,Di,card_D`, 'line 7: Expected a whole number as recurring_id'],
    [`${SHEET}1003,9,"Cy,card_C\n1004,9,Di,card_D`, 'line 5: Its quotation marks do not pair up.'],
    [`${SHEET},,Cy,card_C`, 'line 5: It has a method, and no recurring_id or customer_id.'],
    ['recurring_id,method,Method\n1000,a,b', 'line 1: The header names one column twice.'],
    ['id,card\n1000,card_A', 'file needs a header row'],
    [Buffer.from('504b030414', 'hex'), 'Save it as CSV.'],
  ];
  for (const [content, expected] of REFUSED) {
    it(`is refused: ${expected}`, async () => {
      const message = await messageOf(readMethods(saved(content), requests));

      expect(message)
        .to.include(expected)
        .and.not.match(/4242|3782/);
    });
  }
});

describe('The requests file', () => {
  const schedule = { interval_unit: 'DAY', interval_delay: 30, start: '2030-02-14' };
  const line = (changes) => JSON.stringify({ reference: '1000', amount: 999, schedule, ...changes });

  it('is read as PowerShell saves it', async () => {
    const content = iconv.encode(`${line()}\r\n\r\n${line({ reference: '1001' })}\r\n`, 'utf-16le', { addBOM: true });

    expect((await readRequests(saved(content))).map(({ id }) => id)).to.deep.equal([1000, 1001]);
  });

  const REFUSED = [
    ['', 'There is no request'],
    [`${line()}\n${line().slice(0, 40)}`, 'line 2: Expected a JSON object'],
    [`${line()}\n${line()}`, 'line 2: It is a second request for subscription 1000.'],
    [line({ amount: 9.99 }), 'line 1: amount: Amount is invalid.'],
    [line({ reference: 'gold' }), 'line 1: Its reference must be the recurring_id.'],
    [line({ schedule: { ...schedule, end: '2030-01-01' } }), 'line 1: Its schedule has no payment.'],
    [line({ data: { legacy_end_date: 'soon' } }), 'line 1: data.legacy_end_date'],
  ];
  for (const [content, expected] of REFUSED) {
    it(`is refused: ${expected}`, async () => {
      expect(await messageOf(readRequests(saved(content)))).to.include(expected);
    });
  }
});
