import { Router, type Request, type Response } from 'express';
import type { Account } from '../../accounts/account.js';
import { LegacyError } from '../../subscriptions/errors.js';
import { quote } from '../../values/text.js';
import { bodyReader } from '../http/body.js';
import { addToJournal, answer, send, transact, type Call, type Reply, type Site } from '../http/exchange.js';
import { HIDDEN } from '../http/mask.js';
import { authenticate, guessAccount } from './authentication.js';
import { METHODS, methodName } from './dispatcher.js';
import { errorReply, formatOf, replyWith, type Envelope } from './envelope.js';
import type { Method } from './method.js';
import { readRequest } from './wire/read-request.js';
import { MAX_BODY_BYTES, textIn, type Tree } from './wire/tree.js';
import { isFormat } from './wire/write-reply.js';

const API_PATHS = ['/api', '/index.php/api'];
const readBody = bodyReader(MAX_BODY_BYTES);

interface LegacyCall extends Call {
  method?: Method;
}

function withoutCredentials(tree: Tree, { input }: Method): object {
  const isKept = (field: string) => field === 'type' || field === 'format' || Object.hasOwn(input.shape, field);
  return Object.fromEntries(Object.entries(tree).map(([field, value]) => [field, isKept(field) ? value : HIDDEN]));
}

function callIn(tree: Tree = {}): LegacyCall {
  const type = textIn(tree.type);
  const name = methodName(type);
  const method = name === undefined ? undefined : METHODS[name];
  const fields = method?.takesCredentials ? withoutCredentials(tree, method) : tree;
  return { api: 'legacy', method, methods: [name ?? type], fields, recurringIds: [textIn(tree.recurring_id)] };
}

async function dispatch(site: Site, account: Account, tree: Tree, call: LegacyCall): Promise<Reply> {
  const { method } = call;
  const [type, format] = [textIn(tree.type), formatOf({ tree })];
  if (!method) throw new LegacyError(1002, type ? `type ${quote(type)} is not a method.` : 'type is required.');
  if (!isFormat(format)) throw new LegacyError(1006, `format ${quote(format)} is unknown.`);
  return replyWith({ tree }, await transact(site, account, call, method.writes, method.accept(tree)));
}

async function serve(site: Site, request: Request, response: Response): Promise<void> {
  const envelope: Envelope = {};
  try {
    envelope.body = await readBody(request, response);
    const tree = (envelope.tree = await readRequest(envelope.body, request.headers['content-type']));
    const account = await authenticate(site, envelope, tree);
    const call = callIn(tree);
    await answer(site, response, account, call, {
      work: () => dispatch(site, account, tree, call).catch((error: unknown) => errorReply(site, envelope, error)),
      unavailable: (reason) => ({ ...errorReply(site, envelope, new LegacyError(1009, reason)), status: 503 }),
    });
  } catch (error) {
    if (envelope.body && !envelope.tree) envelope.account = await guessAccount(site, envelope.body);
    const reply = errorReply(site, envelope, error);
    if (envelope.account) addToJournal(site, response, envelope.account, callIn(envelope.tree), reply);
    send(response, reply);
  }
}

/** Plugins probe the URL while they are being set up, and want a 200 with a body. */
function answerProbe(site: Site, response: Response): void {
  send(response, errorReply(site, {}, new LegacyError(1000, 'This is the legacy API. POST a request to it.')));
}

export const legacyRouter = (site: Site): Router =>
  Router()
    .post(['/', ...API_PATHS], (request, response) => serve(site, request, response))
    .get(API_PATHS, (_, response) => answerProbe(site, response));
