import type { Response } from 'express';
import { UserError } from '../../values/errors.js';

/**
 * Aborts when the caller closes its connection before the reply. It may have closed only its own half, and still be
 * listening: the two look alike until something is written, so a reply must be sent all the same.
 */
export function hangUpOf(response: Response): AbortSignal {
  const { socket } = response.req;
  const controller = new AbortController();
  const abort = () => response.writableFinished || controller.abort(new UserError('The caller hung up.'));
  if (socket.readableEnded || response.closed) abort();
  socket.once('end', abort);
  response.once('close', () => {
    socket.off('end', abort);
    abort();
  });
  return controller.signal;
}
