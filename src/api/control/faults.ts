import { z } from 'zod';
import { FAULT_KINDS } from '../../accounts/account.js';
import { addFault } from '../../accounts/faults.js';
import { MAX_INTEGER } from '../../store/table.js';
import { ACTIONS } from '../../subscriptions/tables.js';
import { UserError } from '../../values/errors.js';
import { methodName } from '../legacy/dispatcher.js';
import { paging, parsed, route, wholeNumber } from './route.js';

const MAX_FAULTS = 1000;

/** A misspelt method would make a fault that never strikes, and a test that passes for the wrong reason. */
const method = parsed(
  'a legacy method such as Recur, a route such as "POST /v1/charges", or an action or event type',
  (text) => {
    const isOther =
      /^(GET|POST|PUT|PATCH|DELETE) \/v1\/\S{1,200}$|^(transaction|recurring_charge|payment_method)\.[a-z_.]{1,50}$/i.test(
        text,
      );
    return methodName(text) ?? (isOther || ACTIONS.some((action) => action === text) ? text : undefined);
  },
);

const newFault = z
  .strictObject({
    kind: z.enum(FAULT_KINDS),
    times: wholeNumber(1, MAX_INTEGER).default(1),
    method: method.optional(),
    recurring_id: z
      .union(
        [wholeNumber(1, MAX_INTEGER), z.string().regex(/^(\d{1,10}|[\w-]{22})$/)],
        'expected a legacy or a modern ID',
      )
      .optional(),
    ms: wholeNumber(0, 600_000).optional(),
  })
  .refine(({ kind, ms }) => (kind === 'delay') === (ms !== undefined), 'A delay needs ms, and no other kind takes it');

export const faultRoutes = [
  route({
    verb: 'post',
    path: '/{id}/faults',
    summary: 'Add a fault',
    body: newFault,
    handle: async ({ runtime, account, body }) =>
      runtime.directory.write((await account()).id, (books) => {
        if (books.account.faults.length >= MAX_FAULTS)
          throw new UserError(`An account has at most ${MAX_FAULTS} faults. Use "times".`, 409);
        return addFault(books.account, body);
      }),
  }),
  route({
    verb: 'get',
    path: '/{id}/faults',
    summary: 'List the faults that have yet to strike',
    query: paging,
    async handle({ account, query: { offset, limit, order } }) {
      const { faults } = await account();
      return {
        results: (order === 'oldest' ? faults : faults.toReversed()).slice(offset, offset + limit),
        total: faults.length,
      };
    },
  }),
  route({
    verb: 'delete',
    path: '/{id}/faults',
    summary: 'Remove all faults',
    handle: async ({ runtime, account }) =>
      runtime.directory.write((await account()).id, (books) => ({ removed: books.account.faults.splice(0).length })),
  }),
  route({
    verb: 'delete',
    path: '/{id}/faults/{n}',
    summary: 'Remove one fault',
    handle: async ({ runtime, account, params }) =>
      runtime.directory.write((await account()).id, ({ account: { faults } }) => {
        const index = faults.findIndex(({ id }) => String(id) === params.n);
        if (index < 0) throw new UserError('The account has no such fault. It may have struck already.', 404);
        return { removed: faults.splice(index, 1).length };
      }),
  }),
];
