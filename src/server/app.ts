import { join } from 'node:path';
import express, { type ErrorRequestHandler, type Express, type RequestHandler, type Router } from 'express';
import type { Site } from '../api/http/exchange.js';
import { sourceOf } from '../api/http/source.js';
import type { Log, Runtime } from '../runtime/runtime.js';
import { StoreUnavailableError } from '../store/driver.js';
import { UserError } from '../values/errors.js';
import { maskCardNumbers, maskSecrets, messageOf, quote } from '../values/text.js';

const PUBLIC_FOLDER = join(__dirname, '../../../public');
const CONSOLE_POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'";

/** The query is left out of the line, since a client may have put anything there. */
const logRequests =
  (log: Log): RequestHandler =>
  (request, response, next) => {
    const { method, path } = request;
    const start = performance.now();
    response.on('close', () => {
      const status = response.writableFinished ? response.statusCode : 'dropped';
      // An open console reads its account every second.
      if (status === 200 && method === 'GET' && sourceOf(request) === 'console') return;
      const { caller, outcome, ignored, secretKey } = response.locals as Record<string, string | undefined>;
      const parts = [method, path, status, `${Math.round(performance.now() - start)}ms`, caller, outcome, ignored];
      log.info?.(maskSecrets(parts.filter(Boolean).join(' '), secretKey));
    });
    next();
  };

/** Clients join a base URL and a path carelessly. One of the modern vendor's own examples does. */
const collapseSlashes: RequestHandler = (request, _, next) => {
  if (request.url.includes('//')) request.url = request.url.replace(/^\/[^?]*/, (path) => path.replace(/\/{2,}/g, '/'));
  next();
};

/** Each API's code is loaded by its first request, so that a start does not pay for those that go unused. */
function onFirstUse(load: () => Promise<Router>): RequestHandler {
  let router: Router | undefined;
  const loadAndServe: RequestHandler = async (request, response, next) =>
    (router ??= await load())(request, response, next);
  return (request, response, next) => (router ?? loadAndServe)(request, response, next);
}

function statusOf(error: unknown): number {
  if (error instanceof UserError) return error.status;
  if (error instanceof StoreUnavailableError) return 503;
  // Express marks its own refusals, such as that of a path which cannot be decoded.
  const status = Number((error as { status?: unknown } | undefined)?.status);
  return status >= 400 && status < 500 ? status : 500;
}

const answerErrors =
  (runtime: Runtime): ErrorRequestHandler =>
  (error, _request, response, next) => {
    if (response.headersSent) return next(error);
    const status = statusOf(error);
    if (status >= 500) runtime.report(error);
    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    const message = status === 500 ? "An internal fault: see the server's log." : maskCardNumbers(messageOf(error));
    response.locals.outcome = JSON.stringify(message);
    response.status(status).json({ error: message });
  };

export interface AppOptions {
  adminToken?: string;
  /** Where browsers reach the server, if that is not where its API's callers do. */
  publicUrl?: string;
}

export function createApp(site: Site, { adminToken, publicUrl }: AppOptions): Express {
  const { runtime } = site;
  const app = express().disable('x-powered-by').disable('etag');
  app.locals.publicUrl = publicUrl && new URL(publicUrl).href.replace(/\/+$/, '');
  if (runtime.log?.info) app.use(logRequests(runtime.log));
  app.use(collapseSlashes);

  const legacy = onFirstUse(async () => (await import('../api/legacy/router.js')).legacyRouter(site));
  // The busiest route comes first.
  app.post('/api', legacy);
  app.get(['/openapi.json', '/v1/openapi.json'], async (_, response) => {
    response.json((await import('./openapi.js')).openApiDocument());
  });
  app.get(['/status', '/v1/status'], (_, response) => void response.json({ status: 'NORMAL' }));
  app.use(
    '/v1',
    onFirstUse(async () => (await import('../api/rest/router.js')).restRouter(site)),
  );
  app.all(
    /^\/_emulator/i,
    onFirstUse(async () => (await import('../control/router.js')).controlRouter(runtime, adminToken)),
  );
  app.get('/healthz', async (_, response) => {
    await runtime.store.checkHealth();
    response.json({ status: 'ok' });
  });
  app.use(legacy);
  app.use(onFirstUse(async () => (await import('../api/checkout/router.js')).checkoutRouter(runtime)));
  app.use(
    express.static(PUBLIC_FOLDER, {
      setHeaders: (response) => response.setHeader('Content-Security-Policy', CONSOLE_POLICY),
    }),
  );

  app.use(({ method, path }) => {
    throw new UserError(
      `There is no route ${method} ${quote(path)}. The APIs are at /api, /v1 and /_emulator/accounts.`,
      404,
    );
  });
  return app.use(answerErrors(runtime));
}
