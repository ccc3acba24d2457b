// Everything exported here is a promise to users. Add to it sparingly, and take nothing away.
export { cutover, verify } from './library/cutover.js';
export { connect, startEmulator, type Emulator, type EmulatorOptions } from './library/emulator.js';
export { EmulatorError, type ModernMessage } from './library/error.js';
export type { Account } from './library/account.js';
export type { EmailFilters, NotificationFilters, RequestFilters } from './library/filter-types.js';
export type {
  DeclinableMethod,
  LegacyMethod,
  LegacyReply,
  LegacyRequest,
  PaymentResult,
} from './library/legacy-types.js';
export type { ModernReply, ModernRequest, ModernVerb } from './library/modern-types.js';
export type {
  Calendars,
  Cause,
  CompareOptions,
  ComparedPayment,
  Comparison,
  Difference,
  TranslatableMethod,
  Translation,
} from './library/porting-types.js';
export type {
  AccountOptions,
  AccountState,
  Attempt,
  Checkout,
  ClockMove,
  CouponOptions,
  Email,
  FaultOptions,
  ImportOptions,
  ImportResult,
  MigrationOptions,
  MigrationResult,
  Notification,
  Profile,
  ProfileChanges,
  RequestRecord,
  Snapshot,
} from './library/types.js';
export type {
  CutoverOptions,
  CutoverOutcome,
  CutoverResult,
  VerifyOptions,
  VerifyOutcome,
  VerifyResult,
} from './migration/cutover/types.js';
