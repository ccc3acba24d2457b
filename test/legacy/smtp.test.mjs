import { once } from 'node:events';
import { createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect } from 'chai';
import { SMTPServer } from 'smtp-server';
import { startEmulator } from '../../dist/src/index.js';
import { openShop } from '../support/shop.mjs';
import { newCustomer, newEmail } from './helpers.mjs';

const email = 'ada@example.com';

describe('Emails over SMTP', () => {
  let emulator, shop, server, port, inbox, refusesRecipients;

  /** Like most mail catchers, it offers STARTTLS with a self-signed certificate. */
  async function startSmtp() {
    server = new SMTPServer({
      authOptional: true,
      disableReverseLookup: true,
      logger: false,
      onRcptTo: (_address, _session, done) => done(refusesRecipients ? new Error('Mailbox is full') : null),
      async onData(stream, { envelope }, done) {
        const [head, ...body] = (await text(stream)).split('\r\n\r\n');
        const to = envelope.rcptTo.map(({ address }) => address);
        inbox.push({ from: envelope.mailFrom.address, to, headers: head.split('\r\n'), body: body.join('\n\n') });
        done();
      },
    });
    await once(server.listen(port, '127.0.0.1'), 'listening');
    port = server.server.address().port;
  }
  const stopSmtp = () => new Promise((resolve) => server.close(resolve));

  before(async () => {
    await startSmtp();
    emulator = await startEmulator({ smtp: `smtp://mail.localhost:${port}` });
  });

  beforeEach(async () => {
    inbox = [];
    refusesRecipients = false;
    shop = await openShop(emulator);
  });

  afterEach(() => shop.delete());

  after(async () => {
    await emulator.close();
    await stopSmtp();
  });

  async function welcome(template, customer) {
    await newEmail(shop, template);
    await newCustomer(shop, { email, ...customer });
    await shop.advance({ days: 0 });
  }

  it('sends text, and a Bcc copy that the first recipient cannot see', async () => {
    await welcome({ bcc_address: 'books@example.com' });

    expect(inbox.map(({ to }) => to)).to.deep.equal([[email], ['books@example.com']]);
    expect(inbox[0]).to.include({ from: 'shop@example.com', body: 'Welcome.\r\n' });
    expect(inbox[0].headers).to.include.members([
      'From: Shop <shop@example.com>',
      `To: ${email}`,
      'Subject: Hello',
      'Content-Type: text/plain; charset=utf-8',
    ]);
    expect(inbox[0].headers.join()).not.to.include('books@');
    expect((await shop.emails()).map(({ status }) => status)).to.deep.equal(['delivered', 'delivered']);
  });

  it('sends HTML, and encodes what is not ASCII', async () => {
    const template = {
      is_html: 1,
      email_subject: 'Hi [[CUSTOMER_FIRST_NAME]]',
      email_body: '<p>[[CUSTOMER_FIRST_NAME]]</p>',
    };

    await welcome(template, { first_name: 'Renée' });

    expect(inbox[0].headers).to.include.members([
      'Subject: =?UTF-8?Q?Hi_Ren=C3=A9e?=',
      'Content-Type: text/html; charset=utf-8',
    ]);
    expect(inbox[0].body).to.equal('<p>Ren=C3=A9e</p>\r\n');
  });

  it("lets a customer's text add no header, and end no message", async () => {
    const company = 'A\r\nBcc: eve@example.com\r\n.\r\nQUIT';

    await welcome({ email_subject: '[[CUSTOMER_COMPANY]]', email_body: '[[CUSTOMER_COMPANY]]' }, { company });

    expect(inbox).to.have.length(1);
    expect(inbox[0]).to.deep.include({ to: [email], body: `${company}\r\n` });
    expect(inbox[0].headers.filter((line) => line.includes('eve@'))).to.deep.equal([
      'Subject: A Bcc: eve@example.com . QUIT',
    ]);
  });

  for (const address of [
    `${email}, eve@example.com`,
    `${email}\r\nBcc: eve@example.com`,
    `${email} <eve@example.com>`,
  ]) {
    it(`sends nothing to ${JSON.stringify(address)}`, async () => {
      await welcome({}, { email: address });

      expect(inbox).to.deep.equal([]);
      expect((await shop.emails())[0].status).to.equal('failed');
    });
  }

  it('tries again a minute later when the server was down', async () => {
    await stopSmtp();
    await welcome();
    await startSmtp();

    await shop.advance({ to: '2030-01-15T09:00:59Z' });
    expect(inbox).to.deep.equal([]);

    await shop.advance({ to: '2030-01-15T09:01:00Z' });
    expect(inbox.map(({ to }) => to)).to.deep.equal([[email]]);
    const [{ status, attempts }] = await shop.emails();
    expect(status).to.equal('delivered');
    expect(attempts[0].error).to.include('ECONNREFUSED');
  });

  it('gives up after six refusals, and keeps the reason', async () => {
    refusesRecipients = true;
    await welcome();

    await shop.advance({ days: 3 });

    const [{ status, attempts }] = await shop.emails();
    expect(status).to.equal('failed');
    expect(attempts).to.have.length(6);
    expect(attempts[5].error).to.include('Mailbox is full');
  });

  it('stops while a server is giving an endless reply, and hangs up on it', async () => {
    const endless = createServer();
    await once(endless.listen(0, '127.0.0.1'), 'listening');
    const other = await startEmulator({ smtp: `smtp://127.0.0.1:${endless.address().port}` });
    const otherShop = await openShop(other);
    await newEmail(otherShop);
    const [[socket]] = await Promise.all([once(endless, 'connection'), newCustomer(otherShop, { email })]);
    const closed = new Promise((resolve) => socket.on('error', () => undefined).on('close', resolve));
    socket.write('220 Hello\r\n');
    await once(socket, 'data');
    const drip = setInterval(() => socket.write('250-More\r\n'), 100);

    await Promise.all([other.close(), closed]).finally(() => clearInterval(drip));

    expect(socket.destroyed).to.equal(true);
    endless.close();
  });
});
