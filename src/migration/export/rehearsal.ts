// The other side of the proof: the exported lines go through the real `/v1` route, and the real engine bills them.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Account } from '../../accounts/account.js';
import { RestError } from '../../api/rest/errors.js';
import { prepare } from '../../api/rest/route.js';
import { restRoute } from '../../api/rest/routes/index.js';
import { BillingError } from '../../billing/errors.js';
import { events, transactions } from '../../billing/tables.js';
import { createAccount, deleteAccount } from '../../runtime/account-lifecycle.js';
import { courseFor, takeStep } from '../../runtime/course.js';
import type { Runtime } from '../../runtime/runtime.js';
import { DAY_MS, type Day } from '../../values/day.js';
import { dayAt } from '../../values/instant.js';
import type { Payment } from '../calendar.js';

const STAND_IN = { type: 'card', number: '4242424242424242', exp_month: 12, exp_year: 9999 };

/** The payments that a request led to, or why it was refused. */
export type Rehearsed = Payment[] | string;

/** Nobody else uses the account or reads its events, so the move is one transaction, and stores none. */
const billUntil = (scratch: Runtime, account: Account, horizon: Day) =>
  scratch.directory.writeTree(account, async (tree) => {
    tree.own.discarded = [events];
    const course = await courseFor(tree, { to: horizon * DAY_MS });
    while ((await takeStep(tree, course, scratch.bookkeeper, true)) !== 'arrived') await nextTurn();
  });

/** @param scratch A runtime of its own, so that the user's database is not written to. */
export async function rehearse(scratch: Runtime, lines: string[], horizon: Day): Promise<Rehearsed[]> {
  const route = restRoute('POST', '/recurring/charges');
  // Sent as early as can be, a request shows any date that it would bill before the cutover.
  const account = await createAccount(scratch, { now: 0 });
  const { id } = account;

  const results: Rehearsed[] = [];
  const byRecurringCharge: Payment[][] = [];
  await scratch.bookkeeper.write(id, async (books) => {
    for (const line of lines) {
      try {
        await prepare(route, { body: { ...(JSON.parse(line) as object), method: STAND_IN } })(books);
        const payments: Payment[] = [];
        byRecurringCharge.push(payments);
        results.push(payments);
      } catch (error) {
        if (!(error instanceof RestError || error instanceof BillingError)) throw error;
        results.push(error.message);
      }
    }
  });

  await billUntil(scratch, account, horizon);
  const charges = await scratch.directory.read(id, (books) =>
    books.values(transactions, (query) =>
      query.select('recurring_charge_id', 'created', 'amount').whereNot({ status: 'FAILED' }).orderBy('id'),
    ),
  );
  for (const [recurringChargeId, created, amount] of charges as [number, number, number][]) {
    // In a new account, recurring charges are numbered from 1.
    byRecurringCharge[recurringChargeId - 1]?.push({ date: dayAt(created, 'UTC'), amount });
  }
  await deleteAccount(scratch, id);
  return results;
}
