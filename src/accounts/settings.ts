// What an account's settings may be. The command line reads this too, so it loads nothing else.

export const DIALECT_NAMES = ['receivepay', 'opengateway'] as const;
export type DialectName = (typeof DIALECT_NAMES)[number];

export const CLIENT_TYPES = ['end_user', 'service_provider', 'administrator'] as const;
export type ClientType = (typeof CLIENT_TYPES)[number];

export interface NumberSetting {
  min: number;
  max: number;
  usual: number;
}

export const NUMBER_SETTINGS = {
  failures_allowed: { min: 1, max: 1_000, usual: 1 },
  open_ended_days: { min: 1, max: 36_500, usual: 730 },
  deliveries_at_once: { min: 1, max: 64, usual: 1 },
  delivery_delay_ms: { min: 0, max: 60_000, usual: 100 },
  delivery_timeout_ms: { min: 1, max: 3_600_000, usual: 5_000 },
} satisfies Record<string, NumberSetting>;
export type NumberName = keyof typeof NUMBER_SETTINGS;

/** Makes something of each setting that is a number, such as its schema or its value. */
export const forEachNumber = <T>(make: (setting: NumberSetting, name: NumberName) => T) =>
  Object.fromEntries(
    Object.entries(NUMBER_SETTINGS).map(([name, setting]) => [name, make(setting, name as NumberName)]),
  ) as Record<NumberName, T>;
