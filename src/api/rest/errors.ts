import { messageFor, type BillingCode, type BillingError } from '../../billing/errors.js';
import type { Problem } from '../../billing/tables.js';
import { maskCardNumbers } from '../../values/text.js';
import type { FieldProblem } from '../http/field.js';

const STATUSES: Record<string, number> = {
  malformed_request: 400,
  invalid_request: 400,
  not_authorized: 401,
  resource_not_found: 404,
  server_error: 500,
  ach_processing_error: 500,
};

/** Thrown, it undoes the request. A decline is returned instead, so that its `FAILED` charge is stored. */
export class RestError extends Error {
  readonly status: number;

  /** @param entityId The declined transaction. */
  constructor(
    readonly problems: Problem[],
    readonly entityId?: string,
  ) {
    super(problems.map(({ context, message }) => (context ? `${context}: ${message}` : message)).join('; '));
    this.status = STATUSES[problems[0]?.code ?? ''] ?? 422;
  }

  get body(): object {
    const messages = this.problems.map((problem) => ({
      level: 'error',
      ...problem,
      facility: this.entityId !== undefined || problem.code.startsWith('ach_') ? 'payment_processor' : 'gateway',
      entity_id: this.entityId,
    }));
    return { messages };
  }
}

export const restError = (code: string, message: string): RestError => new RestError([{ code, message }]);

export const billingProblem = (code: BillingCode): Problem => ({ code, message: messageFor(code) });

export const fromBillingError = ({ code }: BillingError): RestError => new RestError([billingProblem(code)]);

export const notFound = (type: string, id: string): RestError =>
  new RestError([
    {
      code: 'resource_not_found',
      message: 'Requested resource not found',
      context: `${type}[${maskCardNumbers(id).slice(0, 64).toWellFormed()}]`,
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
