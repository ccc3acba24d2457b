import type { Transform } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import bodyParser from 'body-parser';
import type { Request, Response } from 'express';
import { UserError } from '../../values/errors.js';
import { isDeeperThan } from '../../values/json.js';
import { messageOf } from '../../values/text.js';

export const MIB = 1024 * 1024;
const MAX_JSON_DEPTH = 32;
/** Searching for a fault parses the text many times over. */
const MAX_SEARCHED_JSON = 64 * 1024;

const INFLATERS = new Map<string, () => Transform>([
  ['gzip', createGunzip],
  ['deflate', createInflate],
  ['br', createBrotliDecompress],
]);

export const tooLarge = (limit: number): UserError =>
  new UserError(`The body is larger than the limit of ${limit / MIB} MiB.`, 413);

/** body-parser stops keeping a body at the limit, but says so only after the client has sent all of it. */
function watchSize(request: Request, limit: number, onExcess: () => void): void {
  let [sent, inflated] = [0, 0];
  if (!request.headers['content-length'])
    request.on('data', (chunk: Buffer) => (sent += chunk.length) > limit && onExcess());

  const inflater = INFLATERS.get(request.headers['content-encoding']?.toLowerCase() ?? '')?.();
  if (!inflater) return;
  // body-parser meets the same corrupt data, and reports it.
  inflater.on('error', () => inflater.destroy());
  request.pipe(inflater).on('data', (chunk: Buffer) => {
    if ((inflated += chunk.length) <= limit) return;
    inflater.destroy();
    onExcess();
  });
}

const awaitsInvitation = ({ headers, httpVersion }: Request) =>
  httpVersion === '1.1' && /100-continue/i.test(headers.expect ?? '');

/** Reads a body as bytes, inflated, whatever its content type says. */
export function bodyReader(limit: number): (request: Request, response: Response) => Promise<Buffer> {
  const readRaw = bodyParser.raw({ type: () => true, limit });

  return (request, response) =>
    new Promise((resolve, reject) => {
      const refuse = () => reject(tooLarge(limit));
      if (Number(request.headers['content-length']) > limit) return refuse();
      if (awaitsInvitation(request)) response.writeContinue();
      readRaw(request, response, (error?: { type?: string }) => {
        if (!error) resolve((request.body as Buffer | undefined) ?? Buffer.alloc(0));
        else if (error.type === 'entity.too.large') refuse();
        else reject(new UserError(`The body cannot be read: ${messageOf(error)}.`));
      });
      watchSize(request, limit, refuse);
    });
}

export function lineAndColumn(text: string, position: number): string {
  const lines = text.slice(0, position).split(/\r\n?|\n/);
  return `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
}

function complaintAbout(json: string): string {
  try {
    JSON.parse(json);
    return '';
  } catch (error) {
    return messageOf(error);
  }
}

/** V8 gives no position for a stray word such as `NaN`. That is where the shortest start with the same fault ends. */
export function positionOfFault(json: string, complaint: string, maxSearched = MAX_SEARCHED_JSON): number | undefined {
  const isStrayToken = (message: string) => message.startsWith('Unexpected token');
  if (!isStrayToken(complaint)) return Number(/at position (\d+)/.exec(complaint)?.[1] ?? json.length);
  if (json.length > maxSearched) return undefined;
  let [sound, faulty] = [0, json.length];
  while (faulty - sound > 1) {
    const middle = Math.floor((sound + faulty) / 2);
    if (isStrayToken(complaintAbout(json.slice(0, middle)))) faulty = middle;
    else sound = middle;
  }
  return sound;
}

export const notJson = (subject: string, place?: string): UserError =>
  new UserError(`${subject} is not valid JSON${place ? `: see ${place}` : ''}.`);

export const tooDeep = (subject: string, maxDepth: number): UserError =>
  new UserError(`${subject} is nested deeper than the limit of ${maxDepth}.`);

/** V8's own message quotes the body, which may hold a card, so only the position is passed on. */
export function parseJson(text: string, maxDepth = MAX_JSON_DEPTH, subject = 'The body'): unknown {
  const json = text.replace(/^\uFEFF/, '');
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch (error) {
    const position = positionOfFault(json, messageOf(error));
    throw notJson(subject, position === undefined ? undefined : lineAndColumn(json, position));
  }
  if (isDeeperThan(value, maxDepth)) throw tooDeep(subject, maxDepth);
  return value;
}
