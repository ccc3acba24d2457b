/** Every active subscription of the source is in exactly one of these. */
export const GROUPS = {
  request: 'Have a request',
  nothing_left: 'Have nothing left to bill after the cutover',
  free: 'Are free',
  self_billing: 'Are billed by their processor',
  currency: 'Are not in US dollars',
  overdue: 'Have only overdue payments left',
  failed: 'Failed the proof',
  left_out: 'Were left out by the import',
};

export type Group = keyof typeof GROUPS;

export const GROUP_NAMES = Object.keys(GROUPS) as Group[];
