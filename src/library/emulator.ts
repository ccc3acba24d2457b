import { accountHandle } from './account-handle.js';
import type { Account } from './account.js';
import { Client } from './client.js';
import { currentThread, type Thread } from './thread.js';
import type { Transport } from './transport.js';
import type { AccountOptions, AccountState, ImportOptions, ImportResult } from './types.js';

export interface EmulatorOptions {
  /** The default is any free port. */
  port?: number;
  /** The default is 127.0.0.1. Off loopback, `adminToken` is required. */
  host?: string;
  /** `:memory:`, which is the default, the path of a SQLite file, or a `mysql://` URL. */
  database?: string;
  adminToken?: string;
  /** Adds the demo account. */
  demo?: boolean;
  /** Where buyers' browsers reach the emulator, if that is not where its API's callers do. */
  publicUrl?: string;
  /** Sends emails through this server, such as `smtp://localhost:1025`. Without it they are only recorded. */
  smtp?: string;
  /** The only hosts that may be notified. */
  notifyAllow?: string[];
  /** Serves HTTPS. Both are PEM text. */
  tls?: { cert: string; key: string };
}

export interface Emulator {
  readonly url: string;
  createAccount(options?: AccountOptions): Promise<Account>;
  account(clientId: number | string): Promise<Account>;
  accounts(): Promise<Account[]>;
  /** Copies a legacy server's records into a new account, which sends nothing. */
  importAccount(options: ImportOptions): Promise<ImportResult & { account: Account }>;
  /** Stops an emulator that this process started. After `connect`, it only drops the connections. */
  close(): Promise<void>;
}

let lastHandle = 0;

/** @param host The thread on which this handle started its emulator, if it did. */
function emulatorHandle(handle: number, url: string, adminToken: string | undefined, host?: Thread): Emulator {
  const transport: Transport = {
    send: (request) =>
      host?.failure
        ? Promise.reject(host.failure)
        : currentThread().run('send', handle, { ...request, isOwnServer: host !== undefined }),
  };
  const client = new Client(url, transport, adminToken);
  const handleFor = (state: AccountState) => accountHandle(client, state);
  const account = async (clientId: number | string) =>
    handleFor(await client.control('GET', `/${encodeURIComponent(clientId)}`));
  return {
    url: client.url,
    account,
    createAccount: async (options = {}) => handleFor(await client.control('POST', '', options)),
    accounts: async () => (await client.list<AccountState>('')).map(handleFor),
    async importAccount(options) {
      const result = await client.control<ImportResult>('POST', '/import', options);
      return { ...result, account: await account(result.client_id) };
    },
    close: () => currentThread().run('close', handle),
  };
}

/** Starts an emulator on another thread: in memory and on a free port, unless the options say otherwise. */
export async function startEmulator(options: EmulatorOptions = {}): Promise<Emulator> {
  const {
    port = 0,
    host = '127.0.0.1',
    database = ':memory:',
    demo = false,
    adminToken,
    publicUrl,
    smtp,
    notifyAllow,
    tls,
  } = options;
  const [thread, handle] = [currentThread(), ++lastHandle];
  const url = await thread.run('start', handle, {
    port,
    host,
    database,
    demo,
    adminToken,
    publicUrl,
    smtp,
    notifyAllow,
    tls,
  });
  return emulatorHandle(handle, url, adminToken, thread);
}

/** The same handle on an emulator that is already running. */
export const connect = (url: string, options: Pick<EmulatorOptions, 'adminToken'> = {}): Emulator =>
  emulatorHandle(++lastHandle, url, options.adminToken);
