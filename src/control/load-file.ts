// Reads the files of `--load`. Their accounts and coupons are the control API's, and their plans are NewPlan's.
import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import type { Books } from '../accounts/books.js';
import { DEMO_KEYS } from '../accounts/keys.js';
import { addFirstRecords, type Fill } from '../runtime/account-lifecycle.js';
import type { Loadable } from '../runtime/load.js';
import { FORMAT, readSnapshot } from '../runtime/snapshot-read.js';
import { restoreTree } from '../runtime/snapshot-restore.js';
import { createPlan } from '../subscriptions/plans.js';
import { plans } from '../subscriptions/tables.js';
import { UserError, within } from '../values/errors.js';
import { isPlainObject } from '../values/json.js';
import { messageOf, quote } from '../values/text.js';
import * as f from '../api/legacy/fields.js';
import { readJson } from '../api/legacy/wire/read-json.js';
import { key, newAccount, parseSnapshot, withStart } from './accounts.js';
import { addCoupon, newCoupon } from './coupons.js';
import { check } from './route.js';

const objects = z.array(z.looseObject({}, 'expected an object'), 'expected a list');
const loadFile = z.strictObject({ accounts: objects }, 'Expected {"accounts": [...]}');

const keys = { api_id: key, secret_key: key };
const withCatalogue = newAccount.extend({ ...keys, plans: objects.default([]), coupons: objects.default([]) });
/** The snapshot has the other settings. */
const withSnapshot = newAccount
  .pick({ client_id: true, name: true, email: true })
  .extend({ ...keys, snapshot: z.string('expected the path of a snapshot file') });

const newPlan = z.strictObject({
  plan_id: f.optional(f.id(7001)),
  name: f.required(f.text),
  amount: f.required(f.money),
  interval: f.required(f.interval),
  free_trial: f.optional(f.freeTrial),
  occurrences: f.optional(f.occurrences),
  notification_url: f.optional(f.url),
});

/** It is read as a snapshot is, so that one which is given in place of a file of accounts is refused, whatever its size. */
async function readJsonFile(path: string): Promise<unknown> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw new UserError(`The file cannot be read: ${messageOf(error)}.`);
  });
  return parseSnapshot(bytes, 'The file');
}

async function mapList<T, R>(name: string, items: T[], work: (item: T, index: number) => R | Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (const [index, item] of items.entries()) results.push(await within(`${name}.${index}`, () => work(item, index)));
  return results;
}

async function addPlan(books: Books, { plan_id, ...details }: z.output<typeof newPlan>): Promise<void> {
  if (plan_id !== undefined && (await books.find(plans, plan_id)))
    throw new UserError(`An earlier plan has the plan_id ${plan_id}.`);
  createPlan(books, { ...details, id: plan_id });
}

async function readWithCatalogue(json: unknown): Promise<Omit<Loadable, 'place'>> {
  const { plans, coupons, ...settings } = check(withCatalogue, json);
  const newPlans = await mapList('plans', plans, (plan) => check(newPlan, readJson(JSON.stringify(plan))));
  const newCoupons = await mapList('coupons', coupons, (coupon) => check(newCoupon, coupon));
  const fill: Fill = async ({ own }) => {
    await addFirstRecords(own);
    // A plan that takes the next ID must not take one that a later plan has chosen.
    for (const hasChosen of [true, false])
      await mapList('plans', newPlans, (plan) =>
        (plan.plan_id !== undefined) === hasChosen ? addPlan(own, plan) : undefined,
      );
    await mapList('coupons', newCoupons, (coupon) => addCoupon(own, coupon));
  };
  return { settings: withStart(settings), fill };
}

async function readWithSnapshot(json: unknown, folder: string): Promise<Omit<Loadable, 'place'>> {
  const { snapshot: path, ...settings } = check(withSnapshot, json);
  const snapshot = await within(path, async () => readSnapshot(await readJsonFile(resolve(folder, path))));
  return { settings, fill: (tree) => restoreTree(tree, snapshot) };
}

async function readLoadFile(path: string): Promise<Loadable[]> {
  const json = await readJsonFile(path);
  if (isPlainObject(json) && json.format === FORMAT) {
    throw new UserError(
      'A snapshot has no keys. Load a file that gives it some: {"accounts": [{"api_id": "...", "secret_key": "...", "snapshot": "PATH"}]}.',
    );
  }
  return mapList('accounts', check(loadFile, json).accounts, async (account, index) => ({
    place: `${path}: accounts.${index}`,
    ...(await ('snapshot' in account ? readWithSnapshot(account, dirname(path)) : readWithCatalogue(account))),
  }));
}

export async function readLoadFiles(paths: string[]): Promise<Loadable[]> {
  const loadables: Loadable[] = [];
  for (const path of new Map(paths.map((path) => [resolve(path), path])).values())
    loadables.push(...(await within(path, () => readLoadFile(path))));
  const places = new Map<string, string>();
  for (const { place, settings } of loadables) {
    const first = places.get(settings.api_id);
    if (first) throw new UserError(`${place}: The api_id ${quote(settings.api_id)} is also that of ${first}.`);
    if ((settings.api_id === DEMO_KEYS.api_id) !== (settings.secret_key === DEMO_KEYS.secret_key))
      throw new UserError(`${place}: It has one of the demo account's two keys. Give it both, or neither.`);
    places.set(settings.api_id, place);
  }
  return loadables;
}
