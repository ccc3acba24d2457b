import type { Account } from '../accounts/account.js';
import { isLoopback } from '../delivery/address-guard.js';
import { provideDemo } from '../runtime/account-lifecycle.js';
import { loadAccounts, type Loaded } from '../runtime/load.js';
import { Runtime, type RuntimeOptions } from '../runtime/runtime.js';
import { UserError } from '../values/errors.js';
import { isHttpUrl } from '../values/text.js';
import { createApp, type AppOptions } from './app.js';
import { listen, type Address } from './listener.js';

export interface ServerOptions extends RuntimeOptions, Address, AppOptions {
  /** True adds the demo account and accepts its keys on any host. Left out, a new database on loopback gets it. */
  demo?: boolean;
  /** The paths of files that describe accounts. */
  load?: string[];
}

export interface Server {
  url: string;
  runtime: Runtime;
  /** The demo account, if its keys work here. */
  demo: Account | undefined;
  loaded: Loaded[];
  close(): Promise<void>;
}

function checkOptions({ host, adminToken, smtp, publicUrl }: ServerOptions): void {
  if (adminToken !== undefined && !/^[!-~]+$/.test(adminToken)) {
    throw new UserError('The admin token must be ASCII text with no spaces, and not empty.');
  }
  if (adminToken === undefined && !isLoopback(host)) {
    throw new UserError(`Other machines can reach ${host}, so --admin-token is required.`);
  }
  if (publicUrl && !(isHttpUrl(publicUrl) && !/[?#@]/.test(publicUrl))) {
    throw new UserError('The public URL must look like https://emulator.example, with at most a port and a path.');
  }
  if (smtp !== undefined && !(/^smtps?:\/\/[^/]/.test(smtp) && URL.canParse(smtp))) {
    throw new UserError('The SMTP URL must look like smtp://localhost:1025 or smtps://user:password@host.');
  }
}

export async function startServer(options: ServerOptions): Promise<Server> {
  checkOptions(options);
  const acceptsDemoKeys = options.demo === true || isLoopback(options.host);
  const loadables = options.load ? await (await import('../control/load-file.js')).readLoadFiles(options.load) : [];
  const runtime = await Runtime.open(options, { isServer: true });
  try {
    const wantsDemo = options.demo ?? (await runtime.directory.list(0, 1)).total === 0;
    // Before the demo account, which would take the client_id 1.
    const loaded = await loadAccounts(runtime, loadables);
    const demo = acceptsDemoKeys && options.demo !== false ? await provideDemo(runtime, wantsDemo) : undefined;
    const listener = await listen(createApp({ runtime, acceptsDemoKeys }, options), options);
    runtime.startBackgroundWork();

    let closing: Promise<void> | undefined;
    const close = async () => {
      // Receivers that are being notified may still call back, so the port closes after them.
      await runtime.stop();
      await listener.close();
      await runtime.close();
    };
    return { url: listener.url, runtime, demo, loaded, close: () => (closing ??= close()) };
  } catch (error) {
    await runtime.close();
    throw error;
  }
}
