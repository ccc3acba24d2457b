import { Socket } from 'node:net';
import { isUnderLocalhost, messageOf } from '../values/text.js';
import { isLoopback } from './address-guard.js';
import type { Delivery } from './outbox.js';
import { failure, type Outcome } from './post.js';

/** A conversation has many steps, each with its own timeout. One whose server never stops talking ends after this many. */
const TIMEOUTS_PER_CONVERSATION = 6;

/** The payload of an email in the outbox. */
export type Email = Record<'to' | 'from_name' | 'from_email' | 'subject' | 'body' | 'is_html', string>;

/** One bare mailbox. Anything with a comma, a space or a bracket in it could name a second recipient. */
export const isMailbox = (address: string): boolean => /^[^\s\p{Cc}@,;:<>()[\]"\\]+@[\p{L}\p{N}.-]+$/u.test(address);

export interface MailOptions {
  smtpUrl: string | undefined;
  timeoutMs: number;
  signal: AbortSignal;
}

export async function sendEmail(delivery: Delivery, { smtpUrl, timeoutMs, signal }: MailOptions): Promise<Outcome> {
  if (!smtpUrl) return failure('This server was started without --smtp.');
  const email = delivery.payload as Email;
  if (!isMailbox(email.to)) return failure('The recipient is not a single email address.');

  const { createTransport } = await import('nodemailer');
  signal.throwIfAborted();
  // nodemailer cannot be told to give up, so it gets a socket that we can close.
  const socket = new Socket().on('error', () => undefined);
  const hangUp = () => socket.destroy(new Error('The SMTP server took too long.'));
  const timer = setTimeout(hangUp, TIMEOUTS_PER_CONVERSATION * timeoutMs);
  signal.addEventListener('abort', hangUp);
  const url = new URL(smtpUrl);
  // nodemailer resolves names in its own way.
  if (isUnderLocalhost(url.hostname)) url.hostname = 'localhost';
  const transport = createTransport({
    url: url.href,
    socket,
    connectionTimeout: timeoutMs,
    greetingTimeout: timeoutMs,
    socketTimeout: timeoutMs,
    // Mail catchers on the developer's own machine offer TLS with a self-signed certificate.
    tls: { rejectUnauthorized: !isLoopback(url.hostname) },
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  try {
    const { response } = await transport.sendMail({
      from: { name: email.from_name, address: email.from_email },
      to: { name: '', address: email.to },
      subject: email.subject,
      [email.is_html === '1' ? 'html' : 'text']: email.body,
    });
    return { ok: true, http_status: null, reply: response ?? null, error: null };
  } catch (error) {
    return failure(messageOf(error));
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', hangUp);
    transport.close();
  }
}
