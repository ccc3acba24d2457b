import type { EmailFilters, NotificationFilters, RequestFilters } from './filter-types.js';
import type { DeclinableMethod, LegacyMethod, LegacyReply, LegacyRequest, PaymentResult } from './legacy-types.js';
import type { ModernReply, ModernRequest, ModernVerb } from './modern-types.js';
import type { CompareOptions, Comparison, TranslatableMethod, Translation } from './porting-types.js';
import type {
  AccountState,
  Attempt,
  Checkout,
  ClockMove,
  CouponOptions,
  Email,
  FaultOptions,
  MigrationOptions,
  MigrationResult,
  Notification,
  Profile,
  ProfileChanges,
  RequestRecord,
  Snapshot,
} from './types.js';

/** The request may be left out when all its fields are optional. */
type Arguments<Request> = Record<never, never> extends Request ? [request?: Request] : [request: Request];

/** A merchant with its own keys, records and clock. */
export interface Account {
  readonly client_id: number;
  readonly api_id: string;
  readonly secret_key: string;
  readonly public_key: string;
  /** Where to point a legacy client, a modern client and a browser. */
  readonly urls: { readonly legacy: string; readonly modern: string; readonly console: string };

  /** Calls a legacy method. An `error` reply is thrown as an `EmulatorError`; a decline is returned. */
  call<Method extends LegacyMethod>(
    method: Method,
    ...request: Arguments<LegacyRequest<Method>>
  ): Promise<LegacyReply<Method>>;
  /** As `call`, with `declined` in the reply, which the compiler makes you check before you use an ID. */
  attempt<Method extends DeclinableMethod>(
    method: Method,
    request: LegacyRequest<Method>,
  ): Promise<PaymentResult<Method>>;
  /** Calls `/v1`, with a path such as `/charges`. The fields of a GET are its query. A refusal or a decline is thrown. */
  modern<Verb extends ModernVerb, Path extends string>(
    verb: Verb,
    path: Path,
    ...fields: Arguments<ModernRequest<Verb, Path>>
  ): Promise<ModernReply<Verb, Path>>;
  /** Moves the clock, and resolves once all that fell due has been done and sent. `{ days: 0 }` only waits for deliveries. */
  advance(move: { days: number } | { months: number } | { to: string | Date }): Promise<ClockMove>;
  /** The settings and the clock as they are now. */
  state(): Promise<AccountState>;

  /** Notifications and webhooks, oldest first. */
  notifications(filters?: NotificationFilters): Promise<Notification[]>;
  resend(notificationId: number): Promise<Attempt>;
  emails(filters?: EmailFilters): Promise<Email[]>;
  /** The latest 1,000 calls to either API, oldest first. */
  requests(filters?: RequestFilters): Promise<RequestRecord[]>;
  clearRequests(): Promise<void>;

  addCoupon(coupon: CouponOptions): Promise<void>;
  /** A `recurring_id` that is given as `undefined` is an error, since the fault would strike every subscription. */
  addFault(fault: FaultOptions): Promise<void>;
  clearFaults(): Promise<void>;

  /** The PayPal checkouts, oldest first. */
  checkouts(): Promise<Checkout[]>;
  /** Answers as the buyer. `redirect` is the one that Charge or Recur gave; the default is the newest that waits. */
  approveCheckout(redirect?: string): Promise<Checkout>;
  abandonCheckout(redirect?: string): Promise<Checkout>;
  /** The buyer approves, and the payment is refused. */
  failCheckout(redirect?: string): Promise<Checkout>;
  /** Changes a profile at PayPal, which decides its subscription's next payment. The default is the newest one. */
  setProfile(changes: ProfileChanges): Promise<Profile>;

  snapshot(): Promise<Snapshot>;
  /** Replaces the records and the clock with a snapshot of this account or another. */
  restore(snapshot: Snapshot): Promise<void>;
  /** Back to how the account was created, with the same keys. */
  reset(): Promise<void>;
  delete(): Promise<void>;

  /** Whether the port, run on another account, bills the same people the same money. Both accounts are left as they are. */
  compare(ported: Account, options?: CompareOptions): Promise<Comparison>;
  /** The `/v1` requests that do what a legacy call would do on this account today. It changes nothing. */
  translate<Method extends TranslatableMethod>(
    method: Method,
    ...request: Arguments<LegacyRequest<Method>>
  ): Promise<Translation>;
  /** Writes the modern requests and the report, and proves the calendars equal. The account is left as it is. */
  migrate(options: MigrationOptions): Promise<MigrationResult>;
}
