import type { DialectName } from '../../accounts/settings.js';
import type { Tree } from '../../api/legacy/wire/tree.js';
import type { ClientTimezone } from '../../values/client-timezone.js';
import { HOUR_MS } from '../../values/day.js';
import { foreignOffsetIn, hasOtherDirection, settleShift, type DateShift } from './date-shift.js';
import { nodeIn, nodesIn, textIn } from './legacy-reply.js';
import { isUnknownMethod, type LegacyClient } from './legacy.js';

/** From UM10 and UP14 on, two codes can lie a whole day apart. */
const AMBIGUOUS_FROM_MS = 10 * HOUR_MS;

/** How a source writes its dates. */
export interface Survey {
  dialect: DialectName;
  shift: DateShift;
  /** The merchant named the client's timezone, so a date that does not fit it is only odd. */
  isShiftGiven: boolean;
  /** The offset that its dates carry, if that is not the zone's. */
  foreignOffset: string | undefined;
  doubts: string[];
}

async function firstPage(source: LegacyClient, name: string, filters = {}): Promise<Tree[]> {
  const reply = await source.get(`Get${name}s`, { ...filters, limit: 100 }).catch((error: unknown) => {
    if (!isUnknownMethod(error)) throw error;
    return undefined;
  });
  return nodesIn(nodeIn(reply, `${name.toLowerCase()}s`), name.toLowerCase());
}

/** Only OpenGateway writes a `T` in a date. */
function dialectShownBy(records: Tree[]): DialectName | undefined {
  const created = records.map((record) => textIn(record, 'date_created')).find((text) => /^\d{4}-/.test(text));
  return created === undefined ? undefined : created.includes('T') ? 'opengateway' : 'receivepay';
}

export async function survey(source: LegacyClient, zone: string, given: ClientTimezone | undefined): Promise<Survey> {
  const subscriptions = [
    ...(await firstPage(source, 'Recurring', { active: 1 })),
    ...(await firstPage(source, 'Recurring', { active: 0 })),
  ];
  const dialect =
    dialectShownBy(subscriptions) ??
    dialectShownBy(await firstPage(source, 'Customer')) ??
    dialectShownBy(await firstPage(source, 'Gateway')) ??
    'receivepay';
  const shift = settleShift(subscriptions, zone, dialect === 'opengateway' ? given : undefined);
  const isContradicted = given && Math.abs(shift.ms) >= AMBIGUOUS_FROM_MS && hasOtherDirection(subscriptions, shift);
  const doubt =
    `The source's first payments are shifted the other way than ${given} would, so every date may be a day off. ` +
    "Check --client-timezone, or set the client's timezone to UTC at the source.";
  const foreignOffset = subscriptions.map((each) => foreignOffsetIn(each, zone)).find(Boolean);
  return { dialect, shift, isShiftGiven: given !== undefined, foreignOffset, doubts: isContradicted ? [doubt] : [] };
}
