import { NoSuchAccountError } from '../../accounts/directory.js';
import { BillingError } from '../../billing/errors.js';
import { StoreUnavailableError } from '../../store/driver.js';
import { UserError } from '../../values/errors.js';
import { PageTooLargeError } from '../../values/heap.js';
import { stringifyExact } from '../../values/json.js';
import { isHttpUrl } from '../../values/text.js';
import type { Reply, Site } from '../http/exchange.js';
import { RestError, fromBillingError, invalid, restError } from './errors.js';
import { asText } from './fields.js';
import type { Result, Route } from './route.js';

const JSON_TYPE = { 'Content-Type': 'application/json; charset=utf-8' };

export function asRestError(site: Site, error: unknown): RestError {
  if (error instanceof RestError) return error;
  if (error instanceof BillingError) return fromBillingError(error);
  if (error instanceof NoSuchAccountError) return restError('not_authorized', 'The account has been deleted');
  if (error instanceof PageTooLargeError) return invalid('page_size', 'invalid', error.message);
  if (error instanceof URIError) return restError('malformed_request', 'The URL cannot be decoded');
  site.runtime.report(error);
  const isExplained = error instanceof StoreUnavailableError || error instanceof UserError;
  return restError('server_error', isExplained ? error.message : "An internal fault: see the server's log");
}

export function errorReply(site: Site, thrown: unknown): Reply {
  const { status, body, problems, message } = asRestError(site, thrown);
  const headers =
    status === 401 ? { ...JSON_TYPE, 'WWW-Authenticate': 'Basic realm="receivepay-emulator"' } : JSON_TYPE;
  return { status, headers, body: JSON.stringify(body), code: problems[0]?.code, reason: message };
}

/** A browser that posts a token's form may ask to be sent on to the shop's own page. */
export function redirectIn(route: Route, body: Record<string, unknown> | undefined): URL | undefined {
  const url = route.isForBrowsers ? asText(body?.redirect_url) : undefined;
  if (url && !isHttpUrl(url)) throw invalid('redirect_url', 'invalid', 'Redirect URL is invalid');
  return url ? new URL(url) : undefined;
}

export function replyFor(site: Site, route: Route, result: Result, redirect: URL | undefined): Reply {
  if (result instanceof RestError) return errorReply(site, result);
  if (route.repliesEmpty) return { status: 204, headers: {}, body: '' };
  if (!redirect) return { status: 200, headers: JSON_TYPE, body: stringifyExact(result) };
  redirect.search += `${redirect.search ? '&' : ''}token_id=${(result as { id: string }).id}`;
  return { status: 303, headers: { Location: redirect.href }, body: '' };
}
