import { Router, type Request, type Response } from 'express';
import type { Account } from '../../accounts/account.js';
import { NoSuchAccountError } from '../../accounts/directory.js';
import { matchesDigest } from '../../accounts/keys.js';
import { StoreUnavailableError } from '../../store/driver.js';
import { DIALECTS } from '../../subscriptions/dialect.js';
import { ERROR_TEXTS, LegacyError } from '../../subscriptions/errors.js';
import { UserError } from '../../values/errors.js';
import { quote } from '../../values/text.js';
import { MIB, bodyReader } from '../http/body.js';
import {
  addToJournal,
  answer,
  isAdmitted,
  send,
  transact,
  type Call,
  type Reply,
  type Site,
} from '../http/exchange.js';
import { HIDDEN } from '../http/mask.js';
import { METHODS, methodName } from './dispatcher.js';
import type { Method } from './method.js';
import { readRequest } from './wire/read-request.js';
import { isTree, type Tree } from './wire/tree.js';
import { FORMATS, isFormat, type ReplyTree } from './wire/write-reply.js';

const API_PATHS = ['/api', '/index.php/api'];
const readBody = bodyReader(MIB);

/** As much as is known of a request so far. An error is answered in its format and dialect. */
interface Envelope {
  body?: Buffer;
  tree?: Tree;
  account?: Account;
}

const textIn = (value: unknown) => (typeof value === 'string' ? value : '');
const formatOf = ({ tree }: Envelope) => textIn(tree?.format).toLowerCase() || 'xml';

function keyIn(tree: Tree, name: 'api_id' | 'secret_key'): string {
  return textIn(isTree(tree.authentication) && tree.authentication[name]) || textIn(tree[name]);
}

function replyWith(envelope: Envelope, tree: ReplyTree, reason?: string): Reply {
  const format = formatOf(envelope);
  const { type, write } = FORMATS[isFormat(format) ? format : 'xml'];
  const code = (tree.error ?? tree.response_code) as string | number | undefined;
  // Clients read only the body, so even an error is HTTP 200.
  return { status: 200, headers: { 'Content-Type': type }, body: write(tree), code, reason };
}

function asLegacyError(site: Site, error: unknown): LegacyError {
  if (error instanceof LegacyError) return error;
  if (error instanceof NoSuchAccountError) return new LegacyError(1001, 'The account has been deleted.');
  if (error instanceof UserError) return new LegacyError(error.status >= 500 ? 1009 : 1000, error.message);
  site.runtime.report(error);
  return new LegacyError(
    1009,
    error instanceof StoreUnavailableError ? error.message : "An internal fault: see the server's log.",
  );
}

function errorReply(site: Site, envelope: Envelope, thrown: unknown): Reply {
  const { code, message } = asLegacyError(site, thrown);
  const explains = envelope.account && DIALECTS[envelope.account.dialect].explainsErrors;
  return replyWith(
    envelope,
    { error: code, error_text: ERROR_TEXTS[code] + (explains ? `  ${message}` : '') },
    message,
  );
}

function callIn(tree: Tree | undefined): Call & { method?: Method } {
  const type = textIn(tree?.type);
  const name = methodName(type);
  const method = name === undefined ? undefined : METHODS[name];
  const isKept = (field: string) =>
    ['type', 'format'].includes(field) || Object.hasOwn(method?.input.shape ?? {}, field);
  const fields = method?.takesCredentials
    ? Object.fromEntries(Object.entries(tree ?? {}).map(([field, value]) => [field, isKept(field) ? value : HIDDEN]))
    : (tree ?? {});
  return { api: 'legacy', method, methods: [name ?? type], fields, recurringIds: [textIn(tree?.recurring_id)] };
}

async function authenticate(site: Site, envelope: Envelope, tree: Tree): Promise<Account> {
  const [apiId, secretKey] = [keyIn(tree, 'api_id'), keyIn(tree, 'secret_key')];
  if (!apiId || !secretKey) throw new LegacyError(1001, 'authentication needs both api_id and secret_key.');
  const account = (envelope.account = await site.runtime.directory.find('api_id', apiId));
  if (!account || !matchesDigest(secretKey, account.secret_digest)) {
    throw new LegacyError(1001, 'No account has this api_id and secret_key.');
  }
  if (!isAdmitted(site, account))
    throw new LegacyError(1001, 'The demo keys work on this server only if it is started with --demo.');
  return account;
}

/** A body that cannot be read often still shows whose it is, and that account's journal is where they will look. */
async function guessAccount(site: Site, body: Buffer): Promise<Account | undefined> {
  const apiId = /api_id(?:>|"\s*:\s*"|(?:\]|%5D)?=)\s*([\w.-]{1,255})/.exec(body.toString('latin1'))?.[1];
  return apiId === undefined ? undefined : site.runtime.directory.find('api_id', apiId).catch(() => undefined);
}

async function serve(site: Site, envelope: Envelope, request: Request, response: Response): Promise<void> {
  envelope.body = await readBody(request, response);
  const tree = (envelope.tree = await readRequest(envelope.body, request.headers['content-type']));
  const account = await authenticate(site, envelope, tree);
  const call = callIn(tree);

  const work = async () => {
    const { method } = call;
    if (!method)
      throw new LegacyError(
        1002,
        tree.type ? `type ${quote(textIn(tree.type))} is not a method.` : 'type is required.',
      );
    if (!isFormat(formatOf(envelope))) throw new LegacyError(1006, `format ${quote(formatOf(envelope))} is unknown.`);
    return replyWith(envelope, await transact(site, account, call, method.writes, method.accept(tree)));
  };
  await answer(site, response, account, call, {
    work: () => work().catch((error: unknown) => errorReply(site, envelope, error)),
    unavailable: (reason) => ({ ...errorReply(site, envelope, new LegacyError(1009, reason)), status: 503 }),
  });
}

export function legacyRouter(site: Site): Router {
  return (
    Router()
      .post(['/', ...API_PATHS], async (request, response) => {
        const envelope: Envelope = {};
        try {
          await serve(site, envelope, request, response);
        } catch (error) {
          if (envelope.body && !envelope.tree) envelope.account = await guessAccount(site, envelope.body);
          const reply = errorReply(site, envelope, error);
          if (envelope.account) addToJournal(site, response, envelope.account, callIn(envelope.tree), reply);
          send(response, reply);
        }
      })
      // Plugins probe the URL while they are being set up.
      .get(API_PATHS, (_, response) => {
        send(response, errorReply(site, {}, new LegacyError(1000, 'This is the legacy API. POST a request to it.')));
      })
  );
}
