import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { text } from 'node:stream/consumers';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { expect } from 'chai';
import iconv from 'iconv-lite';
import { request, visa } from '../support/shop.mjs';
import { openSqliteShop, parseXml, post, toForm, toMultipart, toPairs, toXml, treeOf } from './wire.mjs';

const customer = { first_name: 'Renée', last_name: 'O’Neil', company: 'CAFÉ® + 5€ = 100%', postal_code: '02134' };
const RECUR = { amount: '9.99', credit_card: visa, customer, recur: { interval: '7' } };

const declared = (encoding, tree) => `<?xml version="1.0" encoding="${encoding}"?>${toXml(tree)}`;
const windows1252 = (string) => iconv.encode(string, 'windows-1252');
const escaped = (bytes) => bytes.toString('hex').replace(/../g, '%$&');
const labelled = (type) => ({ 'content-type': type });
const mapTree = (tree, change) =>
  Object.fromEntries(
    Object.entries(tree).map(([name, value]) =>
      change(name, typeof value === 'object' ? mapTree(value, change) : value),
    ),
  );
const padded = (tree) => mapTree(tree, (name, value) => [name, typeof value === 'object' ? value : ` \t${value}\r\n`]);
const shouted = (tree) => ({ ...mapTree(tree, (name, value) => [name.toUpperCase(), value]), TYPE: 'RECUR' });

function asFormData(pairs) {
  const data = new FormData();
  for (const pair of pairs) data.append(...pair);
  return data;
}

/** How to write the request, and any headers. */
const FORMS = {
  'XML with CRLF, comments and CDATA': [
    (tree) =>
      `\n<?xml version="1.0"?>\n<!-- Order -->\n${toXml(tree, { prettyPrint: true })}\n`
        .replace('Renée', 'Re<![CDATA[né]]>&#x65;')
        .replaceAll('\n', '\r\n'),
  ],
  'XML with another root, a namespace and attributes': [
    (tree) =>
      toXml(tree)
        .replace('<request', '<order xmlns:p="urn:pay" id="1"')
        .replace('</request', '</order')
        .replace(/<(\/?)amount/g, '<$1p:amount'),
  ],
  'XML labelled as JSON': [toXml, labelled('application/json')],
  'XML that declares Windows-1252': [(tree) => windows1252(declared('windows-1252', tree))],
  'XML that declares Latin-1 and is Windows-1252': [(tree) => windows1252(declared('ISO-8859-1', tree))],
  'XML that declares GB18030': [(tree) => iconv.encode(declared('GB18030', tree), 'gb18030')],
  'XML that declares UTF-16 and is UTF-8': [(tree) => declared('utf-16', tree)],
  'XML that declares ASCII and is UTF-8': [(tree) => declared('US-ASCII', tree)],
  'XML whose charset is in the header': [(tree) => windows1252(toXml(tree)), labelled('text/xml; charset=cp1252')],
  'UTF-8 whose header says Latin-1': [toXml, labelled('text/xml; charset=ISO-8859-1')],
  'a form with dots': [(tree) => toForm(tree, (parent, name) => `${parent}.${name}`)],
  'a form with its keys at the top': [({ authentication, ...tree }) => toForm({ ...authentication, ...tree })],
  'a form that starts with a bare name and ends with a line break': [(tree) => `debug&${toForm(tree)}\r\n`],
  'a form that repeats a field': [(tree) => `amount=1&${toForm(tree)}`],
  'a form in Windows-1252': [
    (tree) =>
      toPairs(tree)
        .map(([name, value]) => `${name}=${escaped(windows1252(value))}`)
        .join('&'),
  ],
  'a form with XML in request': [(tree) => toForm({ request: toXml(tree) })],
  'a form with Windows-1252 XML in xml': [(tree) => `xml=${escaped(windows1252(declared('ISO-8859-1', tree)))}`],
  'a form with UTF-8 XML that declares Latin-1': [(tree) => toForm({ xml: declared('ISO-8859-1', tree) })],
  'xml= and a document that is not encoded': [(tree) => `xml=${toXml(tree)}`],
  'an encoded document with no field name': [(tree) => encodeURIComponent(toXml(tree))],
  "a browser's multipart": [(tree) => asFormData(toPairs(tree))],
  'multipart with XML as a file': [(tree) => asFormData([['xml', new Blob([toXml(tree)]), 'request.xml']])],
  'multipart in Windows-1252': [(tree) => windows1252(toMultipart(tree))],
  'multipart whose parts name their charset': [
    (tree) => toMultipart(tree, 'Content-Type: text/plain; charset=UTF-8\r\n'),
  ],
  'JSON with numbers, nulls and empty fields': [
    (tree) =>
      JSON.stringify({ ...tree, amount: 9.99, coupon: null, renew: '', customer_id: 0, recur: { interval: 7 } }),
  ],
  'unknown fields': [(tree) => toXml({ ...tree, cart: { note: 'x'.repeat(300) } })],
  gzip: [(tree) => gzipSync(toXml(tree)), { 'content-encoding': 'gzip' }],
  'gzip with no header': [(tree) => gzipSync(toForm(tree))],
  deflate: [(tree) => deflateSync(toXml(tree)), { 'content-encoding': 'deflate' }],
  brotli: [(tree) => brotliCompressSync(toXml(tree)), { 'content-encoding': 'br' }],
};

for (const [name, write] of Object.entries({ XML: toXml, JSON: JSON.stringify, 'a form': toForm })) {
  FORMS[`${name} with padded values`] = [(tree) => write(padded(tree))];
  FORMS[`${name} with names in capitals`] = [(tree) => write(shouted(tree))];
  for (const encoding of ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le']) {
    FORMS[`${name} in ${encoding} with a BOM`] = [(tree) => iconv.encode(write(tree), encoding, { addBOM: true })];
  }
  for (const encoding of ['utf-16le', 'utf-16be']) {
    FORMS[`${name} in ${encoding} with no BOM`] = [(tree) => iconv.encode(write(tree), encoding)];
  }
}

describe('Legacy requests as clients send them', () => {
  let shop, tree;
  before(async () => {
    shop = await openSqliteShop();
    tree = treeOf(shop, 'Recur', RECUR);
  });

  async function expectSubscribed(reply) {
    expect(reply, reply.error_text).to.include({ response_code: '100' });
    const recurring = await shop.recurring(reply.recurring_id);
    expect(recurring).to.include({ amount: '9.99', interval: '7', card_last_four: '4242' });
    expect(recurring.customer).to.include(customer);
  }

  for (const [name, [write, headers]] of Object.entries(FORMS)) {
    it(`reads ${name}`, async () => expectSubscribed((await post(shop, write(tree), { headers })).reply));
  }

  for (const path of ['/', '/api/', '/index.php/api', '/index.php/api/', '//api', '/api?debug=1']) {
    it(`answers at ${path}`, async () => {
      const url = new URL(shop.urls.legacy).origin + path;

      await expectSubscribed((await post(shop, toXml(tree), { url })).reply);
    });
  }

  it('lets a client continue that waits for leave, and reads its chunks', async () => {
    const sending = httpRequest(shop.urls.legacy, { method: 'POST', headers: { expect: '100-continue' } });
    await once(sending, 'continue');

    for (const byte of Buffer.from(toXml(tree))) sending.write(Buffer.of(byte));
    const [response] = await once(sending.end(), 'response');

    await expectSubscribed(parseXml(await text(response)));
  });

  for (const path of ['/', '/api']) {
    it(`answers a plugin's GET of ${path} with 200 and a body`, async () => {
      const { status, text } = await request(new URL(path, shop.urls.legacy));

      expect(status).to.equal(200);
      expect(text).not.to.equal('');
    });
  }

  it('keeps every digit of a long card number that JSON sent as a number', async () => {
    const { reply } = await post(shop, JSON.stringify(tree).replace(`"${visa.card_num}"`, '4242424242424241237'));

    expect((await shop.recurring(reply.recurring_id)).card_last_four).to.equal('1237');
  });
});
