/** One entry of a refusal by `/v1`. */
export interface ModernMessage {
  code: string;
  message: string;
  context?: string;
  sub_code?: string;
  /** The declined transaction. */
  entity_id?: string;
}

/** The emulator refused a call. A legacy decline is not a refusal: it comes back as a reply. */
export class EmulatorError<Code extends number | string = number> extends Error {
  override readonly name = 'EmulatorError';

  /**
   * @param code The vendor's: the legacy API's `error`, which is a number, or the first modern message's `code`.
   * @param messages All that `/v1` said.
   */
  constructor(
    message: string,
    readonly status: number,
    readonly code?: Code,
    readonly messages?: ModernMessage[],
  ) {
    super(message);
  }
}
