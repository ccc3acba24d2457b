import { z } from 'zod';
import { FAULT_KINDS, fault } from '../accounts/account.js';
import { addFault } from '../accounts/faults.js';
import { FAULT_CODES } from '../billing/errors.js';
import { MAX_INTEGER } from '../store/table.js';
import { UserError } from '../values/errors.js';
import { EITHER_ID } from './either-id.js';
import { readFaultMethod } from './fault-method.js';
import { wholeNumber } from './fields.js';
import { paging, sliceOf } from './paging.js';
import { count, listReply } from './reply.js';
import { route } from './route.js';

const MAX_FAULTS = 1000;

const codesByKind: Record<string, string[] | undefined> = FAULT_CODES;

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
      .union([wholeNumber(1, MAX_INTEGER), z.string().regex(EITHER_ID)], 'expected a legacy or a modern ID')
      .optional(),
    ms: wholeNumber(0, 600_000).optional(),
    code: z.enum(Object.values(FAULT_CODES).flat()).optional(),
  })
  .refine(({ kind, ms }) => (kind === 'delay') === (ms !== undefined), 'A delay needs ms, and no other kind takes it')
  .superRefine(({ kind, code, method }, context) => {
    const refuse = (field: string, message: string) => context.addIssue({ code: 'custom', path: [field], message });
    const codes = codesByKind[kind];
    if (code && !codes?.includes(code))
      refuse(
        'code',
        codes
          ? `a ${kind} takes one of ${codes.join(', ')}`
          : `only ${Object.keys(FAULT_CODES).join(' and ')} take one`,
      );
    if (kind === 'failed_settlement' && method)
      refuse('method', 'a charge settles in the daily run, which has no method. Leave it out, or send recurring_id');
  });

const faultReply = fault.strict().meta({ id: 'Fault' });
const removal = z.strictObject({ removed: count });

export const faultRoutes = [
  route({
    verb: 'post',
    path: '/{id}/faults',
    summary: 'Add a fault',
    body: newFault,
    reply: faultReply,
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
    reply: listReply(faultReply),
    handle: async ({ account, query }) => sliceOf((await account()).faults, query),
  }),
  route({
    verb: 'get',
    path: '/{id}/fault-codes',
    summary: 'List the codes that each kind of fault takes',
    reply: z.record(z.string(), z.array(z.string())),
    handle: ({ account }) => account().then(() => FAULT_CODES),
  }),
  route({
    verb: 'delete',
    path: '/{id}/faults',
    summary: 'Remove all faults',
    reply: removal,
    handle: async ({ runtime, account }) =>
      runtime.directory.write((await account()).id, (books) => ({ removed: books.account.faults.splice(0).length })),
  }),
  route({
    verb: 'delete',
    path: '/{id}/faults/{n}',
    summary: 'Remove one fault',
    reply: removal,
    handle: async ({ runtime, account, params }) =>
      runtime.directory.write((await account()).id, ({ account: { faults } }) => {
        const index = faults.findIndex(({ id }) => String(id) === params.n);
        if (index < 0) throw new UserError('The account has no such fault. It may have struck already.', 404);
        return { removed: faults.splice(index, 1).length };
      }),
  }),
];
