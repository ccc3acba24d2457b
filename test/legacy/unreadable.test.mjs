import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { openSqliteShop, post, toMultipart, toXml, treeOf } from './wire.mjs';

const cutGzip = gzipSync('<request/>').subarray(0, 15);

const CASES = [
  ['white space', ' \r\n', 'The body is empty.'],
  ['plain text', 'Warning: headers already sent', 'not XML, a form or JSON. It starts with "Warning:"'],
  ['a wrong closing tag', '<request>\n  <type>Recur</typo>\n</request>', 'line 2, column 20: unexpected close tag'],
  ['the same after blank lines, with CRLF', '\r\n\r\n<request>\r\n  <type>Recur</typo>', 'line 4, column 20'],
  ['the same with CR', '<request>\r  <type>Recur</typo>', 'line 2, column 20'],
  [
    'a bare ampersand',
    '<request>\n<company>A & B</company>\n</request>',
    'line 2, column 12: an & must be written as &amp;',
  ],
  ['a fault after an ampersand in CDATA', '<a><![CDATA[A & B]]></b>', 'unexpected close tag'],
  ['an HTML entity', '<request>&eacute;</request>', 'line 1, column 17: undefined entity'],
  ['a document that is cut off', '<request>\n<type>', 'line 2, column 6: unclosed tag: type'],
  ['two documents', '<a/><b/>', 'only one root'],
  ['a DOCTYPE', '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', 'A DOCTYPE is not allowed.'],
  ['an unknown encoding', '<?xml version="1.0" encoding="klingon"?><a/>', 'The encoding "klingon" is unknown.'],
  ['Latin-1 that is not declared', Buffer.from('<a>\nJosé</a>', 'latin1'), 'not UTF-8 at line 2, column 4'],
  ['broken XML in a form field', 'xml=%3Ca%3E', 'unclosed tag: a'],
  ['JSON with a trailing comma', '{\n  "amount": 1,\n}', 'not valid JSON: see line 3, column 1'],
  ['JSON with NaN', '{\n  "amount": NaN\n}', 'not valid JSON: see line 2, column 13'],
  ['JSON that is cut off', '{\n  "amount":', 'not valid JSON: see line 2, column 12'],
  ['a JSON list', '[]', 'must be an object'],
  ['multipart that is cut off', toMultipart({ type: 'Recur' }).slice(0, -8), 'The multipart body is malformed'],
  ['an impossible boundary', '--\x01\r\n', 'The multipart body is malformed'],
  [
    'a part in an unknown charset',
    toMultipart({ a: 'b' }, 'Content-Type: text/plain; charset=x\r\n'),
    'unknown charset',
  ],
  ['gzip that is cut off', cutGzip, 'unexpected end of file', { 'content-encoding': 'gzip' }],
  ['the same with no header', cutGzip, 'unexpected end of file'],
  ['an unknown compression', '<a/>', 'unsupported content encoding "lzw"', { 'content-encoding': 'lzw' }],
];

describe('A legacy request that cannot be read', () => {
  let shop;
  before(async () => {
    shop = await openSqliteShop();
  });

  for (const [what, body, cause, headers] of CASES) {
    it(`names the cause for ${what}`, async () => {
      const { reply, reason } = await post(shop, body, { headers });

      expect(reply.error).to.equal('1000');
      expect(reason).to.include(cause);
    });
  }

  it("has the cause in error_text and in the account's journal, if it shows whose it is", async () => {
    const { reply, reason } = await post(shop, toXml(treeOf(shop, 'GetPlans')).slice(0, -3));

    expect(reply.error_text).to.equal(`Invalid request.  ${reason}`);
    expect((await shop.requests()).at(-1)).to.include({ code: '1000', reason });
  });

  it('refuses an XML field that is sent twice with different values', async () => {
    const body = toXml(treeOf(shop, 'GetPlans', { name: 'A' })).replace('<name>', '<name>B</name><name>');

    expect((await post(shop, body)).reason).to.equal('name was sent more than once.');
  });

  it('never repeats a card number', async () => {
    const number = '4242424242424242';
    for (const body of [number, `{"card_num": x${number}}`, `<a${number}>`, toXml(treeOf(shop, number))]) {
      const { text, reason } = await post(shop, body);

      expect(text + reason).not.to.include(number.slice(0, 13));
    }
  });

  it('stays well-formed when the cause is cut in the middle of a character', async () => {
    const body = `<request><api_id>${shop.api_id}</api_id><a${'𐐀'.repeat(200)}>`;

    expect((await post(shop, body)).reply.error_text).to.include('unclosed tag: a𐐀');
  });
});
