import { isUtf8 } from 'node:buffer';
import { quote } from '../../../values/text.js';
import { formFields, percentDecode } from '../../http/form.js';
import { recodeBySignature } from '../../../values/saved-text.js';
import { declaredEncoding, decode, inflateBySignature } from './encoding.js';
import { boundaryOf, multipartFields } from './multipart.js';
import { collectFields, readForm, type FormField } from './read-form.js';
import { readJson } from './read-json.js';
import { readXml } from './read-xml.js';
import { cleanName, unreadable, type Tree } from './tree.js';

/** A form's encoder has usually made the text UTF-8, whatever the XML declaration inside still says. */
function readXmlField(value: Buffer): Tree {
  const bytes = recodeBySignature(value) ?? value;
  const declared = declaredEncoding(bytes)?.replace(/^utf.*/i, '');
  return readXml(decode(bytes, isUtf8(bytes) ? 'utf-8' : declared || 'windows-1252'));
}

function readFields(allFields: Iterable<FormField>): Tree {
  const fields = collectFields(allFields);
  const named = (...names: string[]) => fields.find(([name]) => names.includes(cleanName(name)))?.[1];
  const xml = named('type') ? undefined : named('xml', 'request');
  return xml ? readXmlField(xml) : readForm(fields);
}

/** The body decides how it is read, because real clients send XML labelled as a form. */
export async function readRequest(sent: Buffer, contentType = ''): Promise<Tree> {
  const inflated = inflateBySignature(sent);
  const recoded = recodeBySignature(inflated);
  const body = recoded ?? inflated;
  const start = body.toString('latin1').trimStart();
  // Many clients name a charset in the header whatever they send, so it counts only for bytes that are not UTF-8.
  const charset = () => (isUtf8(body) ? undefined : /charset="?([\w-]+)/i.exec(contentType)?.[1]);

  if (start === '') throw unreadable('The body is empty. Send XML, a form or JSON.');
  if (start.startsWith('<')) return readXml(decode(body, recoded ? 'utf-8' : (declaredEncoding(body) ?? charset())));
  if (/^[{[]/.test(start)) return readJson(decode(body, charset()));

  const boundary = boundaryOf(body, start, contentType);
  if (boundary) return readFields(await multipartFields(body, boundary));
  // Some clients join `xml=` to the document without encoding it, and some encode it without naming it.
  const unencoded = /^(?:xml|request)=(?=\s*<)/i.exec(start);
  if (unencoded) return readXmlField(Buffer.from(start.slice(unencoded[0].length), 'latin1'));
  if (/^%3c/i.test(start)) return readXmlField(percentDecode(start.replace(/=$/, '')));
  if (/^[\w.%[\]+& -]+=/.test(start)) return readFields(formFields(body));
  throw unreadable(`The body is not XML, a form or JSON. It starts with ${quote(/^\S{0,12}/.exec(start)?.[0] ?? '')}.`);
}
