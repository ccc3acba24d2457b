import { setImmediate as nextTurn } from 'node:timers/promises';
import { Runtime } from '../../runtime/runtime.js';
import { addDays, formatDay, type Day } from '../../values/day.js';
import { UserError } from '../../values/errors.js';
import type { CauseName } from './cause-names.js';
import { copyAccount, forecast } from './forecast.js';
import { judge } from './judge.js';
import type { Ledger } from './ledger.js';
import { matchPayers, type Payer } from './payers.js';
import { differenceView, paymentView, summaryOf } from './report.js';

const MAX_CALENDARS = 100;
const PAYERS_PER_TURN = 200;

export interface CompareOptions {
  days: number;
  ignore: CauseName[];
  /** Adds whole calendars, those that differ first. */
  calendars: boolean;
  signal?: AbortSignal;
}

async function readLedgers(runtime: Runtime, ids: [number, number], { days, signal }: CompareOptions) {
  const scratch = await Runtime.open({ database: ':memory:' });
  try {
    const copyOf = (id: number) => runtime.directory.read(id, (books) => copyAccount(books, scratch));
    const [old, ported] = [await copyOf(ids[0]), await copyOf(ids[1])];
    const [today, portsToday] = [old.account.today, ported.account.today];
    if (today !== portsToday) {
      throw new UserError(
        `Account ${ids[0]} is on ${formatDay(today)} and account ${ids[1]} on ${formatDay(portsToday)}. Move the clock that is behind, so that both have run the same days.`,
      );
    }
    return {
      old: await forecast(scratch, old, days, signal),
      ported: await forecast(scratch, ported, days, signal),
      horizon: addDays(today, days),
    };
  } finally {
    await scratch.close();
  }
}

const calendarView = ({ label, old, ported }: Payer) => ({
  payer: label,
  old: old.payments.map(paymentView),
  ported: ported.payments.map(paymentView),
});

async function judgeAll(old: Ledger, ported: Ledger, horizon: Day, ignore: CauseName[]) {
  const differences: ReturnType<typeof differenceView>[] = [];
  const ignored: Record<string, number> = {};
  const [differing, agreeing]: [Payer[], Payer[]] = [[], []];
  let [payers, shared] = [0, 0];
  for (const payer of matchPayers(old, ported)) {
    if (payer.old.payments.length + payer.ported.payments.length === 0) continue;
    if (++payers % PAYERS_PER_TURN === 0) await nextTurn();
    if (payer.old.payments.length > 0 && payer.ported.payments.length > 0) shared++;
    const { accepted, difference } = judge(payer, ignore, horizon);
    for (const cause of accepted) ignored[cause] = (ignored[cause] ?? 0) + 1;
    if (difference) differences.push(differenceView(payer, { accepted, difference }));
    const samples = difference ? differing : agreeing;
    if (samples.length < MAX_CALENDARS) samples.push(payer);
  }
  return { payers, shared, differences, ignored, samples: [...differing, ...agreeing].slice(0, MAX_CALENDARS) };
}

/** Compares what two accounts have billed and will bill, payer by payer. It only reads them. */
export async function compareAccounts(runtime: Runtime, oldId: number, portedId: number, options: CompareOptions) {
  if (oldId === portedId)
    throw new UserError('An account always equals itself. Run the old code on one account, and the port on another.');
  const { old, ported, horizon } = await readLedgers(runtime, [oldId, portedId], options);
  const through = formatDay(horizon);
  const { shared, samples, ...findings } = await judgeAll(old, ported, horizon, options.ignore);
  const equal = findings.differences.length === 0;
  if (findings.payers === 0)
    throw new UserError(`Neither account has a payment through ${through}, so there is nothing to compare.`);
  if (equal && shared === 0)
    throw new UserError('No payer has payments in both accounts, so "ignore" leaves nothing to compare.');

  const totals = { through, payments: { old: old.payments, ported: ported.payments }, ...findings };
  return {
    equal,
    message: summaryOf(totals),
    ...totals,
    calendars: options.calendars ? samples.map(calendarView) : undefined,
  };
}
