/** The emulator refused a call. A decline is not a refusal: it comes back as a reply. */
export class EmulatorError extends Error {
  override readonly name = 'EmulatorError';

  /** @param code The legacy API's `error`, when it was a legacy call. */
  constructor(
    message: string,
    readonly status: number,
    readonly code?: number,
  ) {
    super(message);
  }
}
