import { z } from 'zod';
import type { AccountTree } from '../../accounts/account-tree.js';
import type { Books } from '../../accounts/books.js';
import { LegacyError, type ErrorCode } from '../../subscriptions/errors.js';
import { isEmpty } from '../../values/collections.js';
import { Refusal, readWith } from '../http/field.js';
import type { Tree } from './wire/tree.js';
import type { ReplyTree } from './wire/write-reply.js';

export interface MethodOn<Scope> {
  writes: boolean;
  input: z.ZodObject;
  /** Its unknown fields are a gateway's credentials, which not even the journal keeps. */
  takesCredentials?: boolean;
  /** Checks the request, and returns the work to do in its transaction. */
  accept(request: Tree): (scope: Scope) => ReplyTree | Promise<ReplyTree>;
}

/** A method works on the caller's books or, if it is about clients, on the caller's tree of accounts. */
export type Method = (MethodOn<Books> & { spansTree?: false }) | (MethodOn<AccountTree> & { spansTree: true });

const methodThat =
  <Scope, Marks>(marks: Marks & { writes: boolean }) =>
  <Shape extends z.ZodRawShape>(
    shape: Shape,
    handle: (scope: Scope, input: z.output<z.ZodObject<Shape>>, request: Tree) => ReplyTree | Promise<ReplyTree>,
  ): MethodOn<Scope> & Marks => {
    const input = z.object(shape);
    const accept = (request: Tree) => {
      const fields = readWith(input, request);
      if (!(fields instanceof Refusal)) return (scope: Scope) => handle(scope, fields, request);
      throw new LegacyError(fields.code as ErrorCode, `${fields.inner?.[0]?.path} ${fields.message}`);
    };
    return { ...marks, input, accept };
  };

export const query = methodThat<Books, object>({ writes: false });
export const command = methodThat<Books, object>({ writes: true });
export const treeQuery = methodThat<AccountTree, { spansTree: true }>({ writes: false, spansTree: true });
export const treeCommand = methodThat<AccountTree, { spansTree: true }>({ writes: true, spansTree: true });

export function requireChanges(changes: object): void {
  if (isEmpty(changes)) throw new LegacyError(6003, 'The request has no field that can be updated.');
}
