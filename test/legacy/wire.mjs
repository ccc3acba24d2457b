// Requests and replies as bytes. Nothing here shares code with the emulator's own readers and writers.
import { expect } from 'chai';
import { SaxesParser } from 'saxes';
import { create } from 'xmlbuilder2';
import { SQLITE } from '../support/databases.mjs';
import { openShop, request, sharedEmulator } from '../support/shop.mjs';

/** For what the database has no part in. */
export const openSqliteShop = async (options) => openShop(await sharedEmulator(SQLITE), options);

/** The whole request. */
export const treeOf = (shop, type, fields) => ({ authentication: shop.authentication, type, ...fields });

function addElements(parent, tree) {
  for (const [name, value] of Object.entries(tree)) {
    // xmlbuilder2 would leave `&name;` in text alone.
    if (typeof value === 'object') addElements(parent.ele(name), value);
    else parent.ele(name).txt(String(value).replaceAll('&', '&amp;'));
  }
  return parent;
}

/** With no declaration. A carriage return survives XML only as a reference. */
export const toXml = (tree, options) =>
  addElements(create().ele('request'), tree)
    .end({ headless: true, ...options })
    .replaceAll('\r', '&#13;');

export const toPairs = (tree, nest = (parent, name) => `${parent}[${name}]`, parent = '') =>
  Object.entries(tree).flatMap(([name, value]) => {
    const path = parent ? nest(parent, name) : name;
    return typeof value === 'object' ? toPairs(value, nest, path) : [[path, String(value)]];
  });

export const toForm = (tree, nest) => new URLSearchParams(toPairs(tree, nest)).toString();

/** `FormData` would rewrite line breaks. */
export const toMultipart = (tree, partHeaders = '') =>
  toPairs(tree)
    .map(
      ([name, value]) => `--part\r\nContent-Disposition: form-data; name="${name}"\r\n${partHeaders}\r\n${value}\r\n`,
    )
    .join('') + '--part--\r\n';

export const REQUEST_FORMS = {
  XML: toXml,
  JSON: JSON.stringify,
  'a form': toForm,
  multipart: toMultipart,
  'XML in a form field': (tree) => toForm({ xml: toXml(tree) }),
};

/** Throws unless the document is well-formed. */
export function parseXml(text) {
  const parser = new SaxesParser();
  const open = [{}];
  parser.on('opentag', () => open.push({ text: '' }));
  parser.on('text', (piece) => (open.at(-1).text += piece));
  parser.on('closetag', ({ name }) => {
    const { children, text } = open.pop();
    (open.at(-1).children ??= {})[name] = children ?? text;
  });
  parser.write(text).close();
  return open[0].children.response;
}

/** Like PHP's `unserialize`, it trusts each string's length to count bytes. */
function parsePhp(text) {
  const bytes = Buffer.from(text);
  let at = 0;
  function take(pattern) {
    const [whole, ...groups] = pattern.exec(bytes.toString('latin1', at, at + 30));
    at += whole.length;
    return groups;
  }
  function value() {
    const [type, number] = take(/^(\w):?(-?\d*)(?:;|:["{])/);
    if (type === 'a') {
      const entries = Array.from({ length: Number(number) }, () => [value(), value()]);
      take(/^}/);
      return Object.fromEntries(entries);
    }
    if (type !== 's') return { N: null, b: number === '1', i: Number(number) }[type];
    const string = bytes.toString('utf8', at, (at += Number(number)));
    take(/^";/);
    return string;
  }
  return value();
}

export const REPLY_FORMATS = { xml: parseXml, json: JSON.parse, php: parsePhp };

const FORMAT_BY_START = { '<': 'xml', '{': 'json', a: 'php' };

/** Sends these bytes. Resolves to the response, with its tree as `reply` and the cause of an error as `reason`. */
export async function post(shop, body, { headers, url = shop.urls.legacy } = {}) {
  const response = await request(url, { method: 'POST', body, headers });
  expect(response.status).to.equal(200);
  const reply = REPLY_FORMATS[FORMAT_BY_START[response.text[0]]](response.text);
  return { ...response, reply, reason: response.headers.get('x-emulator-reason') };
}
