/** A mistake that the user can mend. Its message says what is wrong and what would be right, and needs no stack. */
export class UserError extends Error {
  /** @param status The HTTP status, when the mistake came in a request. */
  constructor(
    message: string,
    readonly status = 400,
  ) {
    super(message);
  }
}
