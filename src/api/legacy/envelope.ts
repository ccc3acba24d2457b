import { z } from 'zod';
import type { Account } from '../../accounts/account.js';
import { NoSuchAccountError, UsernameTakenError } from '../../accounts/account-rows.js';
import { StoreUnavailableError } from '../../store/driver.js';
import { DIALECTS } from '../../subscriptions/dialect.js';
import { ERROR_TEXTS, LegacyError } from '../../subscriptions/errors.js';
import { UserError } from '../../values/errors.js';
import type { Reply, Site } from '../http/exchange.js';
import { ESCAPED_JOIN_CAUSE, hasEscapedJoin } from '../http/form.js';
import { textIn, type Tree } from './wire/tree.js';
import { FORMATS, isFormat, type ReplyTree } from './wire/write-reply.js';

/** As much as is known of a request so far. An error is answered in its format and dialect. */
export interface Envelope {
  body?: Buffer;
  tree?: Tree;
  account?: Account;
}

const keys = z.object({ api_id: z.string(), secret_key: z.string() });

/** What any request has besides its method's fields. The keys may also stand outside `authentication`. */
export const envelopeFields = z.object({ authentication: keys, ...keys.shape, type: z.string(), format: z.string() });

export const isBadlyJoined = ({ tree = {} }: Envelope): boolean => hasEscapedJoin(Object.keys(tree));

export const formatOf = ({ tree }: Envelope): string => textIn(tree?.format).toLowerCase() || 'xml';

export function replyWith(envelope: Envelope, tree: ReplyTree, reason?: string): Reply {
  const format = formatOf(envelope);
  const { type, write } = FORMATS[isFormat(format) ? format : 'xml'];
  const code = (tree.error ?? tree.response_code) as string | number | undefined;
  // Clients read only the body, so even an error is HTTP 200.
  return { status: 200, headers: { 'Content-Type': type }, body: write(tree), code, reason };
}

function asLegacyError(site: Site, error: unknown): LegacyError {
  if (error instanceof LegacyError) return error;
  if (error instanceof NoSuchAccountError) return new LegacyError(1001, 'The account has been deleted.');
  if (error instanceof UsernameTakenError) return new LegacyError(2002, error.message);
  if (error instanceof UserError) return new LegacyError(error.status >= 500 ? 1009 : 1000, error.message);
  site.runtime.report(error);
  return new LegacyError(
    1009,
    error instanceof StoreUnavailableError ? error.message : "An internal fault: see the server's log.",
  );
}

export function errorReply(site: Site, envelope: Envelope, thrown: unknown): Reply {
  const { code, message: symptom } = asLegacyError(site, thrown);
  const message = isBadlyJoined(envelope) ? `${symptom} ${ESCAPED_JOIN_CAUSE}.` : symptom;
  const explains = envelope.account && DIALECTS[envelope.account.dialect].explainsErrors;
  return replyWith(
    envelope,
    { error: code, error_text: ERROR_TEXTS[code] + (explains ? `  ${message}` : '') },
    message,
  );
}
