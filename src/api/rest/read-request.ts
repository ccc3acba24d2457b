import type { Request, Response } from 'express';
import { groupBy } from '../../values/collections.js';
import { UserError } from '../../values/errors.js';
import { MIB, bodyReader, parseJson } from '../http/body.js';
import { decodeUnlabelled, recodeBySignature } from '../../values/saved-text.js';
import { ESCAPED_JOIN_CAUSE, formFields, hasEscapedJoin } from '../http/form.js';
import { RestError, restError } from './errors.js';
import { asObject } from './fields.js';
import type { Route } from './route.js';
import { TOKEN_PARAMETERS } from './routes/tokens.js';

const readBytes = bodyReader(MIB);

type Fields = Record<string, unknown>;

/** Ruby repeats a key as `name[]` and PHP as `name[0]`. */
function valuesByName(form: Buffer): Map<string, string[]> {
  const groups = groupBy(formFields(form), ([name]) => name.replace(/\[\d*\]$/, ''));
  return new Map([...groups].map(([name, fields]) => [name, fields.map(([, value]) => decodeUnlabelled(value))]));
}

export function readQuery({ url }: Request): Fields {
  const values = valuesByName(Buffer.from(url.includes('?') ? url.slice(url.indexOf('?') + 1) : ''));
  return Object.fromEntries([...values].map(([name, all]) => [name, name === 'qf' ? all.filter(Boolean) : all.at(-1)]));
}

/** It has lost its `public_key` with its other names, and its card would be echoed as `form_data`. */
export class BadlyJoinedForm extends RestError {
  constructor() {
    super([{ code: 'malformed_request', message: ESCAPED_JOIN_CAUSE }]);
  }
}

/** A token's form: every parameter that is not one of its own is echoed as `form_data`. */
function readTokenForm(form: Buffer): Fields {
  const values = [...valuesByName(form)];
  if (hasEscapedJoin(values.map(([name]) => name))) throw new BadlyJoinedForm();
  const own = values.filter(([name]) => TOKEN_PARAMETERS.includes(name)).map(([name, all]) => [name, all.at(-1)]);
  const extra = values
    .filter(([name]) => !TOKEN_PARAMETERS.includes(name))
    .map(([name, all]) => [name, all.length > 1 ? all : all[0]]);
  return {
    ...(Object.fromEntries(own) as Fields),
    form_data: extra.length > 0 ? (Object.fromEntries(extra) as Fields) : undefined,
  };
}

/** `undefined` stands for an empty body, which `null` is too. */
export async function readBody(request: Request, response: Response, route: Route): Promise<Fields | undefined> {
  if (route.verb === 'get') return undefined;
  try {
    const bytes = await readBytes(request, response);
    const text = decodeUnlabelled(recodeBySignature(bytes) ?? bytes).trim();
    if (/^(null)?$/.test(text)) return undefined;
    if (route.isForBrowsers && request.is('urlencoded') && !text.startsWith('{')) return readTokenForm(bytes);
    if (!request.is(['json', '+json']) && !/^(\{\}|\[\])$/.test(text)) {
      throw restError('invalid_request', 'The Content-Type must be application/json');
    }
    const body = asObject(parseJson(text));
    if (!body) throw restError('malformed_request', 'The body must be a JSON object');
    return body;
  } catch (error) {
    throw error instanceof UserError ? restError('malformed_request', error.message) : error;
  }
}
