import { z } from 'zod';
import type { Books } from '../../accounts/books.js';
import { LegacyError, type ErrorCode } from '../../subscriptions/errors.js';
import { isEmpty } from '../../values/collections.js';
import { Refusal, readWith } from '../http/field.js';
import type { Tree } from './wire/tree.js';
import type { ReplyTree } from './wire/write-reply.js';

export interface Method {
  writes: boolean;
  input: z.ZodObject;
  /** Its unknown fields are a gateway's credentials, which not even the journal keeps. */
  takesCredentials?: boolean;
  /** Checks the request, and returns the work to do in its transaction. */
  accept(request: Tree): (books: Books) => ReplyTree | Promise<ReplyTree>;
}

const methodThat =
  (writes: boolean) =>
  <Shape extends z.ZodRawShape>(
    shape: Shape,
    handle: (books: Books, input: z.output<z.ZodObject<Shape>>, request: Tree) => ReplyTree | Promise<ReplyTree>,
  ): Method => {
    const input = z.object(shape);
    const accept = (request: Tree) => {
      const fields = readWith(input, request);
      if (!(fields instanceof Refusal)) return (books: Books) => handle(books, fields, request);
      throw new LegacyError(fields.code as ErrorCode, `${fields.inner?.[0]?.path} ${fields.message}`);
    };
    return { writes, input, accept };
  };

export const query = methodThat(false);
export const command = methodThat(true);

export function requireChanges(changes: object): void {
  if (isEmpty(changes)) throw new LegacyError(6003, 'The request has no field that can be updated.');
}
