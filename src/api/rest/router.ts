import { Router, type ErrorRequestHandler, type Request, type Response } from 'express';
import type { Account } from '../../accounts/account.js';
import { NoSuchAccountError } from '../../accounts/directory.js';
import { digestOf, matchesDigest } from '../../accounts/keys.js';
import { BillingError } from '../../billing/errors.js';
import { StoreUnavailableError } from '../../store/driver.js';
import { groupBy } from '../../values/collections.js';
import { UserError } from '../../values/errors.js';
import { stringifyExact } from '../../values/json.js';
import { isHttpUrl } from '../../values/text.js';
import { answer, isAdmitted, send, transact, type Call, type Reply, type Site } from '../http/exchange.js';
import { RestError, fromBillingError, invalid, restError } from './errors.js';
import { asText } from './fields.js';
import { readBody, readQuery } from './read-request.js';
import { prepare, type Result, type Route } from './route.js';
import { REST_ROUTES } from './routes/index.js';

const JSON_TYPE = { 'Content-Type': 'application/json; charset=utf-8' };

function asRestError(site: Site, error: unknown): RestError {
  if (error instanceof RestError) return error;
  if (error instanceof BillingError) return fromBillingError(error);
  if (error instanceof NoSuchAccountError) return restError('not_authorized', 'The account has been deleted');
  if (error instanceof URIError) return restError('malformed_request', 'The URL cannot be decoded');
  site.runtime.report(error);
  const isExplained = error instanceof StoreUnavailableError || error instanceof UserError;
  return restError('server_error', isExplained ? error.message : "An internal fault: see the server's log");
}

function errorReply(site: Site, thrown: unknown): Reply {
  const { status, body, problems, message } = asRestError(site, thrown);
  const headers =
    status === 401 ? { ...JSON_TYPE, 'WWW-Authenticate': 'Basic realm="receivepay-emulator"' } : JSON_TYPE;
  return { status, headers, body: JSON.stringify(body), code: problems[0]?.code, reason: message };
}

async function authenticate(
  site: Site,
  request: Request,
  route: Route | undefined,
  publicKey: unknown,
): Promise<Account> {
  const credentials = /^Basic +(\S+)/i.exec(request.headers.authorization ?? '')?.[1];
  const key = credentials ? (Buffer.from(credentials, 'base64').toString().split(':')[0] ?? '') : '';
  const { directory } = site.runtime;
  const bySecret = await directory.find('secret_digest', digestOf(key));
  if (bySecret && matchesDigest(key, bySecret.secret_digest) && isAdmitted(site, bySecret)) return bySecret;
  const byPublicKey = route?.isForBrowsers
    ? await directory.find('public_key', key || (asText(publicKey) ?? ''))
    : undefined;
  if (byPublicKey && isAdmitted(site, byPublicKey)) return byPublicKey;
  throw restError('not_authorized', "Send an account's secret_key as the user name of HTTP Basic authentication");
}

/** A browser that posts a token's form may ask to be sent on to the shop's own page. */
function redirectIn(route: Route, body: Record<string, unknown> | undefined): URL | undefined {
  const url = route.isForBrowsers ? asText(body?.redirect_url) : undefined;
  if (url && !isHttpUrl(url)) throw invalid('redirect_url', 'invalid', 'Redirect URL is invalid');
  return url ? new URL(url) : undefined;
}

function replyFor(site: Site, route: Route, result: Result, redirect: URL | undefined): Reply {
  if (result instanceof RestError) return errorReply(site, result);
  if (route.repliesEmpty) return { status: 204, headers: {}, body: '' };
  if (!redirect) return { status: 200, headers: JSON_TYPE, body: stringifyExact(result) };
  redirect.search += `${redirect.search ? '&' : ''}token_id=${(result as { id: string }).id}`;
  return { status: 303, headers: { Location: redirect.href }, body: '' };
}

/** @param route A `RestError` stands for a path or a verb that there is none for. */
async function serve(site: Site, route: Route | RestError, request: Request, response: Response): Promise<void> {
  const known = route instanceof RestError ? undefined : route;
  if (known?.isForBrowsers) response.set('Access-Control-Allow-Origin', '*');
  // The key is checked first, but a form may hold it, so a bad body waits its turn.
  const body = known && (await readBody(request, response, known).catch((error: unknown) => asRestError(site, error)));
  const sent = body instanceof RestError ? undefined : body;
  const account = await authenticate(site, request, known, sent?.public_key);

  const params = request.params as Record<string, string>;
  const query = readQuery(request);
  const methods = [request.baseUrl + request.path, `/v1${known?.path ?? ''}`].map(
    (path) => `${request.method} ${path}`,
  );
  const call: Call = { api: 'modern', methods, fields: { ...query, ...sent }, recurringIds: [params.id] };

  const work = async () => {
    if (route instanceof RestError) throw route;
    if (body instanceof RestError) throw body;
    const redirect = redirectIn(route, body);
    const result = await transact(site, account, call, route.verb !== 'get', prepare(route, { params, body, query }));
    return replyFor(site, route, result, redirect);
  };
  await answer(site, response, account, call, {
    work: () => work().catch((error: unknown) => errorReply(site, error)),
    unavailable: (reason) => ({ ...errorReply(site, restError('server_error', reason)), status: 503 }),
  });
}

export function restRouter(site: Site): Router {
  const v1 = Router();
  const handlerFor = (route: Route | RestError) => (request: Request, response: Response) =>
    serve(site, route, request, response);

  v1.options('/tokens', (_, response) => {
    response
      .set({ 'Access-Control-Allow-Origin': '*', 'Access-Control-Allow-Headers': 'Authorization, Content-Type' })
      .status(204)
      .end();
  });
  for (const [path, routes] of groupBy(REST_ROUTES, (route) => route.path)) {
    const endpoint = v1.route(path.replace(/\{(\w+)\}/g, ':$1'));
    for (const route of routes) endpoint[route.verb](handlerFor(route));
    endpoint.all(
      handlerFor(
        restError('invalid_request', `This URL takes ${routes.map(({ verb }) => verb.toUpperCase()).join(', ')}`),
      ),
    );
  }
  v1.use(handlerFor(restError('resource_not_found', 'Requested resource not found')));
  v1.use(((error, _request, response, _next) => send(response, errorReply(site, error))) satisfies ErrorRequestHandler);

  return Router()
    .get(['/status', '/v1/status'], (_, response) => void response.json({ status: 'NORMAL' }))
    .use('/v1', v1);
}
