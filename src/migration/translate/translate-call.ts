import { METHODS, methodName } from '../../api/legacy/dispatcher.js';
import { readRequest } from '../../api/legacy/wire/read-request.js';
import { textIn } from '../../api/legacy/wire/tree.js';
import type { Runtime } from '../../runtime/runtime.js';
import { LegacyError } from '../../subscriptions/errors.js';
import { UserError } from '../../values/errors.js';
import { quote } from '../../values/text.js';
import { Draft, pathOf } from './draft.js';
import { dryRun } from './dry-run.js';
import { runLegacyCall } from './legacy-call.js';
import { TRANSLATORS } from './translators.js';
import { tryOut } from './trial.js';

export interface LegacyCall {
  /** The default is the request's own `type`. */
  method?: string;
  /** Its fields, or its body in any form that the legacy API reads. */
  request: string | object;
}

async function translate(runtime: Runtime, accountId: number, { method: given, request }: LegacyCall) {
  const tree = await readRequest(Buffer.from(typeof request === 'string' ? request : JSON.stringify(request)));
  const type = given ?? textIn(tree.type);
  const name = methodName(type) ?? '';
  const [method, translator] = [METHODS[name], TRANSLATORS[name]];
  if (!method || method.spansTree || !translator) {
    const problem = name ? `${name} has no counterpart in /v1` : `${quote(type)} is not a legacy method`;
    throw new UserError(`${problem}. These can be translated: ${Object.keys(TRANSLATORS).join(', ')}.`);
  }

  const outcome = await dryRun(runtime, accountId, (books) => runLegacyCall(books, method, tree));
  return dryRun(runtime, accountId, async (books) => {
    const draft = new Draft(books, outcome);
    await translator(draft);
    const requests = draft.requests.map((each) => ({ method: each.method, path: pathOf(each), body: each.body }));
    await tryOut(draft);
    return { requests, notes: draft.notes };
  });
}

/** The /v1 requests that do what a legacy call would do on this account today. It changes nothing. */
export const translateCall = (runtime: Runtime, accountId: number, call: LegacyCall) =>
  translate(runtime, accountId, call).catch((error: unknown) => {
    if (!(error instanceof LegacyError)) throw error;
    throw new UserError(`The call would fail with error ${error.code}: ${error.message}`);
  });
