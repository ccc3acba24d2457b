import { z } from 'zod';
import { FAULT_KINDS } from '../../accounts/account.js';
import { addFault } from '../../accounts/faults.js';
import { MAX_INTEGER } from '../../store/table.js';
import { UserError } from '../../values/errors.js';
import { readFaultMethod } from './fault-method.js';
import { paging, route, wholeNumber } from './route.js';

const MAX_FAULTS = 1000;

const newFault = z
  .strictObject({
    kind: z.enum(FAULT_KINDS),
    times: wholeNumber(1, MAX_INTEGER).default(1),
    method: z
      .string()
      .min(1)
      .max(200)
      .describe('A legacy method, a route such as "POST /v1/charges", or an action or event type')
      .optional(),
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
    async handle({ runtime, account, body }) {
      const method = body.method && (await readFaultMethod(body.kind, body.method));
      return runtime.directory.write((await account()).id, (books) => {
        if (books.account.faults.length >= MAX_FAULTS)
          throw new UserError(`An account has at most ${MAX_FAULTS} faults. Use "times".`, 409);
        return addFault(books.account, { ...body, method });
      });
    },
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
