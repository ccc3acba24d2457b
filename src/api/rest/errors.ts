import { BillingError, messageFor, type BillingCode } from '../../billing/errors.js';
import type { Problem } from '../../billing/tables.js';
import { maskCardNumbers } from '../../values/text.js';
import type { FieldProblem } from '../http/field.js';

const STATUSES: Record<string, number> = {
  malformed_request: 400,
  invalid_request: 400,
  not_authorized: 401,
  resource_not_found: 404,
  server_error: 500,
  card_processing_error: 500,
  card_processor_not_available: 500,
  ach_processing_error: 500,
  ach_processor_not_available: 500,
  ach_invalid_merchant_configuration: 500,
};

/** The vendor's wording, which does not say what was wrong. `X-Emulator-Reason` does. */
const DOCUMENTED_MESSAGES: Record<string, string> = {
  not_authorized: 'Not authorized',
  malformed_request: 'Unable to process JSON content',
  invalid_request: 'Invalid request',
  no_content: 'No JSON content received',
  search_failed: 'The search could not be processed as defined',
};

/** These fail a transaction, yet come from the gateway and not from a processor. */
const GATEWAY_FAILURES = [
  'card_expired',
  'not_authorized',
  'ach_processor_not_available',
  'ach_invalid_merchant_configuration',
];

/** A mistake in an account's required fields also names the account and the field. */
type Message = Problem & { account_id?: string; account_name?: string; field_name?: string };

const explain = (problems: Problem[]) =>
  problems.map(({ context, message }) => (context ? `${context}: ${message}` : message)).join('; ');

/** Thrown, it undoes the request. A decline is returned instead, so that its `FAILED` charge is stored. */
export class RestError extends Error {
  readonly status: number;
  /** The transaction that failed. */
  readonly entityId?: string;

  constructor(
    readonly problems: Message[],
    { entityId, reason }: { entityId?: string; reason?: string } = {},
  ) {
    super(reason ?? explain(problems));
    this.status = STATUSES[problems[0]?.code ?? ''] ?? 422;
    this.entityId = entityId;
  }

  get body(): object {
    const isFromProcessor = ({ code }: Problem) =>
      (this.entityId !== undefined || code.startsWith('ach_')) && !GATEWAY_FAILURES.includes(code);
    const messages = this.problems.map((problem) => ({
      level: 'error',
      ...problem,
      facility: isFromProcessor(problem) ? 'payment_processor' : 'gateway',
      entity_id: this.entityId,
    }));
    return { messages };
  }
}

export const restError = (code: string, reason: string, entityId?: string): RestError =>
  new RestError([{ code, message: DOCUMENTED_MESSAGES[code] ?? reason }], { reason, entityId });

export const billingProblem = (code: BillingCode): Problem => ({ code, message: messageFor(code) });

export const fromBillingError = ({ code, message }: BillingError): RestError => new RestError([{ code, message }]);

/** What a refusal holds. Any other error is thrown on. */
export function problemsOf(error: unknown): Problem[] {
  if (error instanceof BillingError) return [billingProblem(error.code)];
  if (error instanceof RestError) return error.problems;
  throw error;
}

/** A client's own text, as a message may repeat it. */
export const echo = (text: string): string => maskCardNumbers(text).slice(0, 64).toWellFormed();

export const notFound = (type: string, id: string): RestError =>
  new RestError([
    {
      code: 'resource_not_found',
      message: 'Requested resource not found',
      context: `${type}[${echo(id)}]`,
    },
  ]);

export const fieldProblem = ({ path, code, message }: FieldProblem): Problem => ({
  code: 'invalid_data',
  message,
  context: path,
  sub_code: String(code),
});

/** @param prefix What the contexts begin with, such as `method.`. */
export const inContext = (prefix: string, problems: Problem[]): RestError =>
  new RestError(
    problems.map((problem) => (problem.context ? { ...problem, context: prefix + problem.context } : problem)),
  );

export const invalid = (path: string, code: string, message: string): RestError =>
  new RestError([fieldProblem({ path, code, message })]);
