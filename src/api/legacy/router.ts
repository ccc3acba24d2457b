import { Router, type Request, type Response } from 'express';
import type { Account } from '../../accounts/account.js';
import { LegacyError } from '../../subscriptions/errors.js';
import { quote } from '../../values/text.js';
import { bodyReader } from '../http/body.js';
import { addToJournal, answer, send, transact, type Reply, type Site } from '../http/exchange.js';
import { maskFields } from '../http/mask.js';
import { publicUrlOf } from '../http/public-url.js';
import { authenticate, guessAccount } from './authentication.js';
import { callIn, type LegacyCall } from './call.js';
import { errorReply, formatOf, isBadlyJoined, replyWith, type Envelope } from './envelope.js';
import { readRequest } from './wire/read-request.js';
import { MAX_BODY_BYTES, textIn, type Tree } from './wire/tree.js';
import { isFormat, type ReplyTree } from './wire/write-reply.js';

const API_PATHS = ['/api', '/index.php/api'];
const readBody = bodyReader(MAX_BODY_BYTES);

async function dispatch(site: Site, request: Request, account: Account, tree: Tree, call: LegacyCall): Promise<Reply> {
  const { method } = call;
  const [type, format] = [textIn(tree.type), formatOf({ tree })];
  if (!method) throw new LegacyError(1002, type ? `type ${quote(type)} is not a method.` : 'type is required.');
  if (!isFormat(format)) throw new LegacyError(1006, `format ${quote(format)} is unknown.`);
  if (method.spansTree) {
    const result = await site.runtime.directory[method.writes ? 'writeTree' : 'readTree'](account, method.accept(tree));
    return {
      ...replyWith({ tree }, result),
      maskedBody: replyWith({ tree }, maskFields(result, '') as ReplyTree).body,
    };
  }
  const reply = await transact(site, account, call, method.writes, method.accept(tree));
  // A method knows the path to a checkout, and only the request knows how this server is reached.
  if (typeof reply.redirect === 'string') reply.redirect = publicUrlOf(request) + reply.redirect;
  return replyWith({ tree }, reply);
}

async function serve(site: Site, request: Request, response: Response): Promise<void> {
  const envelope: Envelope = {};
  try {
    envelope.body = await readBody(request, response);
    const tree = (envelope.tree = await readRequest(envelope.body, request.headers['content-type']));
    const account = await authenticate(site, envelope, tree);
    const call = callIn(tree);
    await answer(site, response, account, call, {
      work: () =>
        dispatch(site, request, account, tree, call).catch((error: unknown) => errorReply(site, envelope, error)),
      unavailable: (reason) => ({ ...errorReply(site, envelope, new LegacyError(1009, reason)), status: 503 }),
    });
  } catch (error) {
    if (envelope.body && (!envelope.tree || isBadlyJoined(envelope)))
      envelope.account ??= await guessAccount(site, envelope.body);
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
