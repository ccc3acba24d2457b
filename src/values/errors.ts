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

/** Puts the place, such as a file's name, before the message of any mistake that the work finds. */
export async function within<T>(place: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${place}: ${error.message}`, error.status) : error;
  }
}
