import bodyParser from 'body-parser';
import type { Request, Response } from 'express';
import { UserError } from '../../values/errors.js';
import { isDeeperThan } from '../../values/json.js';
import { messageOf } from '../../values/text.js';

export const MIB = 1024 * 1024;
const MAX_JSON_DEPTH = 32;

/** Reads a body as bytes, inflated, whatever its content type says. */
export function bodyReader(limit: number): (request: Request, response: Response) => Promise<Buffer> {
  const readRaw = bodyParser.raw({ type: () => true, limit });
  const tooLarge = () => new UserError(`The body is larger than the limit of ${limit / MIB} MiB.`, 413);

  return (request, response) =>
    new Promise((resolve, reject) => {
      // body-parser reports a large body only after the client has sent all of it, so its size is watched here.
      const declaredSize = request.headers['content-length'];
      if (Number(declaredSize) > limit) return reject(tooLarge());
      readRaw(request, response, (error?: { type?: string }) => {
        if (!error) resolve((request.body as Buffer | undefined) ?? Buffer.alloc(0));
        else if (error.type === 'entity.too.large') reject(tooLarge());
        else reject(new UserError(`The body cannot be read: ${messageOf(error)}.`));
      });
      let size = 0;
      if (!declaredSize) request.on('data', (chunk: Buffer) => (size += chunk.length) > limit && reject(tooLarge()));
    });
}

export function lineAndColumn(text: string, position: number): string {
  const lines = text.slice(0, position).split('\n');
  return `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
}

/** V8's own message quotes the body, which may hold a card, so only the position is passed on. */
export function parseJson(text: string, maxDepth = MAX_JSON_DEPTH): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    throw new UserError(
      `The body is not valid JSON${position ? `: see ${lineAndColumn(text, Number(position))}` : ''}.`,
    );
  }
  if (isDeeperThan(value, maxDepth)) throw new UserError(`The body is nested deeper than the limit of ${maxDepth}.`);
  return value;
}
