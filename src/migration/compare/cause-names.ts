export const CAUSE_NAMES = [
  'paid_elsewhere',
  'missing',
  'extra',
  'dollars_for_cents',
  'first_price',
  'month_for_days',
  'declines_go_on',
  'end_a_day_late',
  'card_end',
  'default_end',
] as const;
export type CauseName = (typeof CAUSE_NAMES)[number];
