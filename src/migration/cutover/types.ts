// What `cutover` and `verify` take and give, as users of the library see it.

export interface VerifyOptions {
  /** The path of `requests.jsonl`. */
  requests: string;
  /** The URL that the legacy client posts to. */
  from: string;
  api_id: string;
  secret_key: string;
  /** The modern API's URL, which ends in `/v1`. */
  to: string;
  to_key: string;
  /** The servers' time, if they are emulators with a moved clock. */
  now?: string | Date;
  /** The IANA zone in which the legacy server runs its days. The default is UTC. */
  time_zone?: string;
  /** Such as `UM5`. It is needed only where the legacy server's dates leave it in doubt. */
  client_timezone?: string;
  onProgress?: (text: string) => void;
  signal?: AbortSignal;
}

export interface CutoverOptions extends VerifyOptions {
  /** The path of `cards.csv`, with its `method` column filled in. */
  methods: string;
  /** Without `true`, both servers are only read. */
  execute?: boolean;
  /** Stops after this many moves. */
  limit?: number;
}

/** Whether each outcome is one that lets the command exit with 0. */
export const CUTOVER_OUTCOMES = {
  moved: true,
  already_moved: true,
  would_move: true,
  no_method: false,
  wrong_card: false,
  changed: false,
  due: false,
  conflict: false,
  refused: false,
};
export const VERIFY_OUTCOMES = {
  moved: true,
  not_moved: true,
  ended: true,
  billed_twice: false,
  not_billed: false,
  differs: false,
};
export type CutoverOutcome = keyof typeof CUTOVER_OUTCOMES;
export type VerifyOutcome = keyof typeof VERIFY_OUTCOMES;

export interface SubscriptionResult<Outcome> {
  recurring_id: number;
  outcome: Outcome;
  /** The cause of a bad outcome, or what is worth knowing about a good one. */
  detail?: string;
  /** Its recurring charge on the modern server. */
  recurring_charge_id?: string;
  /** The customer may be charged wrongly unless somebody acts. */
  urgent?: true;
}

interface Result<Outcome extends string> {
  /** Every request has an outcome, and a good one. */
  ok: boolean;
  requests: number;
  counts: Record<Outcome, number>;
  /** The urgent ones first, then the other bad outcomes, then the rest. */
  subscriptions: SubscriptionResult<Outcome>[];
}

export interface CutoverResult extends Result<CutoverOutcome> {
  executed: boolean;
  /** Requests that the run stopped short of. */
  not_reached: number;
  stopped_by: 'limit' | 'failures' | 'interruption' | null;
  /** What this run's cancellations set off on the legacy server, or would. `emails` is null if it hides its templates. */
  cancel_notices: { notifications: number; emails: number | null };
}

export interface VerifyResult extends Result<VerifyOutcome> {
  /** Subscriptions that have no request, and that the legacy server has yet to charge. */
  left_on_legacy: number[];
}
