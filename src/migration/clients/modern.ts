import { setTimeout as sleep } from 'node:timers/promises';
import type { z } from 'zod';
import { UserError } from '../../values/errors.js';
import { jsonIn } from '../../values/json.js';
import { maskSecrets, quote } from '../../values/text.js';
import * as replies from './modern-replies.js';
import { RETRY_WAITS_MS, Refusal, Remote, type RemoteOptions } from './remote.js';

const PAGE_SIZE = 100;
const RECURRING = '/recurring/charges';

const pathOf = (base: string, id: string) => `${base}/${encodeURIComponent(id)}`;
const isNotFound = (error: unknown) => error instanceof Refusal && error.code === 'resource_not_found';

async function unlessGone(call: Promise<unknown>): Promise<boolean> {
  try {
    await call;
    return true;
  } catch (error) {
    if (isNotFound(error) || (error instanceof Refusal && error.code === 'unavailable_for_current_status'))
      return false;
    throw error;
  }
}

/** A modern server, through its public API alone. */
export class ModernClient {
  readonly #remote: Remote;
  #hasAnswered = false;

  constructor(
    url: string,
    private readonly key: string,
    options: RemoteOptions = {},
  ) {
    this.#remote = new Remote(url, 'modern server', options);
  }

  /** Throws unless the URL and the key are right. */
  async check(): Promise<void> {
    await this.#call('GET', `${RECURRING}?page_size=1`, replies.recurringChargePage);
  }

  /** All but the deleted ones, oldest first. */
  async recurringCharges(reference: string): Promise<replies.RecurringCharge[]> {
    const all = await this.#list(RECURRING, replies.recurringChargePage, { reference });
    const exact = all.filter((each) => each.reference === reference && each.status !== 'DELETED');
    return exact.sort((a, b) => a.created - b.created || (a.id < b.id ? -1 : 1));
  }

  /** A list may lag behind a creation, so it is read until it has an active one or the tries are used up. */
  async recurringChargesOnceActive(reference: string): Promise<replies.RecurringCharge[]> {
    let listed = await this.recurringCharges(reference);
    for (const wait of RETRY_WAITS_MS) {
      if (listed.some(({ status }) => status === 'ACTIVE')) break;
      await sleep(wait);
      listed = await this.recurringCharges(reference);
    }
    return listed;
  }

  occurrences(id: string): Promise<replies.Occurrence[]> {
    return this.#list(`${pathOf(RECURRING, id)}/occurrences`, replies.occurrencePage);
  }

  /** The last four digits of a saved card or bank account, if there is one with this ID. */
  async lastFourOf(id: string): Promise<string | undefined> {
    for (const kind of ['/cards', '/banks']) {
      try {
        return await this.#call('GET', pathOf(kind, id), replies.lastFour);
      } catch (error) {
        if (!isNotFound(error)) throw error;
      }
    }
    return undefined;
  }

  /**
   * The API has no idempotency key, and a call that got no answer may have worked. So a repeat first asks `isDone`.
   * Resolves to the ID, if a reply gave it.
   */
  create(body: object, isDone: () => Promise<boolean>): Promise<string | undefined> {
    return this.#remote.persist(`POST ${RECURRING}`, async (isRepeat) => {
      if (isRepeat && (await isDone())) return undefined;
      return (await this.#ask('POST', RECURRING, replies.entity, body)).id;
    });
  }

  async setData(id: string, data: object): Promise<void> {
    await this.#call('PATCH', pathOf(RECURRING, id), replies.entity, { data });
  }

  async ignore(id: string, occurrenceId: string): Promise<void> {
    await this.#call(
      'POST',
      `${pathOf(`${pathOf(RECURRING, id)}/occurrences`, occurrenceId)}/ignore`,
      replies.entity,
      {},
    );
  }

  /** Resolves to whether the server still had it. */
  delete(id: string): Promise<boolean> {
    return unlessGone(this.#call('DELETE', pathOf(RECURRING, id), replies.entity));
  }

  /** One that has billed is cancelled, so that its payments can still be found. */
  async withdraw({ id, attempted }: replies.RecurringCharge): Promise<void> {
    if (attempted === 0) await this.delete(id);
    else await unlessGone(this.#call('POST', `${pathOf(RECURRING, id)}/cancel`, replies.entity, {}));
  }

  close(): void {
    this.#remote.close();
  }

  async #list<T extends { id: string }>(path: string, schema: z.ZodType<replies.Page<T>>, filters = {}): Promise<T[]> {
    const all = new Map<string, T>();
    for (let page = 1; ; page++) {
      const query = new URLSearchParams({ ...filters, page: String(page), page_size: String(PAGE_SIZE) });
      const { results, total_entries } = await this.#call('GET', `${path}?${query.toString()}`, schema);
      const known = all.size;
      for (const each of results) all.set(each.id, each);
      if (all.size >= total_entries) return [...all.values()];
      if (all.size === known)
        throw new UserError(`${this.#remote.name} counts ${total_entries} under ${path}, and lists ${known}.`, 502);
    }
  }

  #call<T>(verb: string, path: string, schema: z.ZodType<T>, body?: object): Promise<T> {
    return this.#remote.persist(`${verb} ${path.split('?')[0]}`, () => this.#ask(verb, path, schema, body));
  }

  async #ask<T>(verb: string, path: string, schema: z.ZodType<T>, body?: object): Promise<T> {
    const { name } = this.#remote;
    const authorization = `Basic ${Buffer.from(`${this.key}:`).toString('base64')}`;
    const headers = { authorization, accept: 'application/json', ...(body && { 'content-type': 'application/json' }) };
    const response = await this.#remote.send(verb, path, headers, body && JSON.stringify(body));
    const json = jsonIn(response.body.toString());

    const { data, error } = schema.safeParse(json);
    if (response.status === 200 && !error) {
      this.#hasAnswered = true;
      return data;
    }
    if (response.status === 401 && !this.#hasAnswered) throw new UserError(`${name} refused the secret key.`, 422);
    const messages = response.status >= 400 ? replies.refusal.safeParse(json).data?.messages : undefined;
    if (messages && this.#hasAnswered) {
      const reasons = messages.map(({ code, context, message }) => [code, context, message].filter(Boolean).join(': '));
      throw new Refusal(`${name} refused: ${maskSecrets(reasons.join('; '), this.key)}.`, messages[0].code);
    }
    const [issue] = error?.issues ?? [];
    const answer = response.location
      ? `a redirect to ${quote(response.location)}`
      : response.status === 200 && json !== undefined
        ? `a reply whose ${issue?.path.join('.') || 'shape'} is not as documented`
        : `HTTP ${response.status} with no reply of the modern API`;
    if (this.#hasAnswered) throw new Error(answer);
    throw new UserError(`${name} answered ${answer}. The modern API's URL usually ends in /v1.`, 422);
  }
}
