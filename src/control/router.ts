import { Router, type Request, type Response } from 'express';
import { NoSuchAccountError } from '../accounts/directory.js';
import type { Runtime } from '../runtime/runtime.js';
import { groupBy } from '../values/collections.js';
import { UserError } from '../values/errors.js';
import { isPlainObject, jsonIn, stringifyExact } from '../values/json.js';
import { decodeSaved } from '../values/saved-text.js';
import { isNumericId, quote } from '../values/text.js';
import { MIB, bodyReader, parseJson } from '../api/http/body.js';
import { hangUpOf } from '../api/http/hang-up.js';
import { publicUrlOf } from '../api/http/public-url.js';
import { accountRoutes } from './accounts.js';
import { checkoutRoutes } from './checkouts.js';
import { couponRoutes } from './coupons.js';
import { faultRoutes } from './faults.js';
import { guard } from './guard.js';
import { journalRoutes } from './journal.js';
import { migrationRoutes } from './migration.js';
import { portingRoutes } from './porting.js';
import { BASE_PATH, Document, MAX_DEPTH, NOTHING, check, checkQuery, type Route } from './route.js';
import { trafficRoutes } from './traffic.js';
import { viewRoutes } from './views/index.js';

export const CONTROL_ROUTES: Route[] = [
  ...migrationRoutes,
  ...portingRoutes,
  ...accountRoutes,
  ...couponRoutes,
  ...checkoutRoutes,
  ...trafficRoutes,
  ...journalRoutes,
  ...faultRoutes,
  ...viewRoutes,
];

/** PHP encodes an empty array as `[]`, whatever it stood for. */
const EMPTY_BODY = /^\s*(\[\s*\]\s*)?$/;

async function findAccount(runtime: Runtime, route: Route, id = '') {
  const find = () => (isNumericId(id) ? runtime.directory.find('id', Number(id)) : undefined);
  const account = await find();
  if (!account) throw new NoSuchAccountError(quote(id));
  const hasCaughtUp = !route.discardsRecords && (await runtime.timekeeper.bringUpToDate(account));
  return hasCaughtUp ? ((await find()) ?? account) : account;
}

function checkBody({ body, largeBody }: Route, bytes: Buffer): unknown {
  if (!body) {
    // Fields would be meant to narrow what the route does. Any other body only made the request a POST.
    const sent = jsonIn(decodeSaved(bytes));
    if (isPlainObject(sent)) check(NOTHING, sent);
    return undefined;
  }
  if (largeBody) return check(body, largeBody.parse(bytes));
  const text = decodeSaved(bytes);
  return check(body, EMPTY_BODY.test(text) ? {} : parseJson(text, MAX_DEPTH));
}

function handlerFor(runtime: Runtime, route: Route) {
  const readBody = bodyReader(route.largeBody?.maxBytes ?? MIB);
  return async (request: Request, response: Response) => {
    const params = request.params as Record<string, string>;
    // Any content type will do, so that `curl -d` needs no header.
    const body = checkBody(route, await readBody(request, response));
    const query = checkQuery(route, request.query);
    const account = () => findAccount(runtime, route, params.id);
    const [publicUrl, signal] = [publicUrlOf(request), hangUpOf(response)];
    const result = await route.handle({ runtime, params, body, query, account, publicUrl, signal });
    const { type, content } =
      result instanceof Document ? result : new Document('application/json', `${stringifyExact(result)}\n`);
    response.type(type).set('Cache-Control', 'no-store').send(content);
  };
}

/** Errors go on to the server's own boundary, which answers in this API's form. */
export function controlRouter(runtime: Runtime, adminToken: string | undefined): Router {
  const router = Router().use('/_emulator', (request, _, next) => {
    guard(request, adminToken);
    next();
  });
  for (const [path, routes] of groupBy(CONTROL_ROUTES, (route) => route.path)) {
    const endpoint = router.route(BASE_PATH + path.replace(/\{(\w+)\}/g, ':$1'));
    for (const route of routes) endpoint[route.verb](handlerFor(runtime, route));
    endpoint.all((request, response) => {
      const verbs = routes.map(({ verb }) => verb.toUpperCase()).join(', ');
      response.set('Allow', verbs);
      throw new UserError(`This route takes ${verbs}, not ${request.method}.`, 405);
    });
  }
  return router;
}
