import { Router, type ErrorRequestHandler, type Request, type Response } from 'express';
import { groupBy } from '../../values/collections.js';
import { answer, send, transact, type Call, type Site } from '../http/exchange.js';
import { authenticate } from './authenticate.js';
import { RestError, restError } from './errors.js';
import { ignoredBy } from './known-fields.js';
import { BadlyJoinedForm, readBody, readQuery } from './read-request.js';
import { PAYER_ADDRESS, prepare, type Route } from './route.js';
import { REST_ROUTES } from './routes/index.js';
import { asRestError, errorReply, redirectIn, replyFor } from './write-reply.js';

/** @param route A `RestError` stands for a path or a verb that there is none for. */
async function serve(site: Site, route: Route | RestError, request: Request, response: Response): Promise<void> {
  const known = route instanceof RestError ? undefined : route;
  if (known?.isForBrowsers) response.set('Access-Control-Allow-Origin', '*');
  // The key is checked first, but a form may hold it, so a bad body waits its turn.
  const body = known && (await readBody(request, response, known).catch((error: unknown) => asRestError(site, error)));
  const sent = body instanceof RestError ? undefined : body;
  if (body instanceof BadlyJoinedForm && !request.headers.authorization) throw body;
  const account = await authenticate(site, request, known, sent);

  const params = request.params as Record<string, string>;
  const query = readQuery(request);
  const methods = [request.baseUrl + request.path, `/v1${known?.path ?? ''}`].map(
    (path) => `${request.method} ${path}`,
  );
  const call: Call = {
    api: 'modern',
    methods,
    fields: { ...query, ...sent },
    recurringIds: [params.id],
    findIgnored: (secretKey) => (known ? ignoredBy(known, { query, body: sent }, secretKey) : []),
  };

  const work = async () => {
    if (route instanceof RestError) throw route;
    if (body instanceof RestError) throw body;
    const redirect = redirectIn(route, body);
    const input = { params, body, query, payerAddress: request.get(PAYER_ADDRESS) };
    const result = await transact(site, account, call, route.verb !== 'get', prepare(route, input));
    return replyFor(site, route, result, redirect);
  };
  await answer(site, response, account, call, {
    work: () => work().catch((error: unknown) => errorReply(site, error)),
    unavailable: (reason) => ({ ...errorReply(site, restError('server_error', reason)), status: 503 }),
  });
}

/** To be mounted at `/v1`. */
export function restRouter(site: Site): Router {
  const v1 = Router();
  const handlerFor = (route: Route | RestError) => (request: Request, response: Response) =>
    serve(site, route, request, response);

  v1.options('/tokens', (request, response) => {
    const headers = request.get('Access-Control-Request-Headers') ?? 'Authorization, Content-Type';
    response
      .set({
        'Access-Control-Allow-Origin': '*',
        'Access-Control-Allow-Methods': 'POST',
        'Access-Control-Allow-Headers': headers,
      })
      .vary('Access-Control-Request-Headers')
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
  return v1;
}
