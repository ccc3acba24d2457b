#!/usr/bin/env node
import { Command } from 'commander';
import { messageOf } from '../values/text.js';
import { VERSION } from '../values/version.js';
import { accountCommand } from './account.js';
import { callCommand } from './call.js';
import { checkoutCommand } from './checkout.js';
import { clockCommand } from './clock.js';
import { compareCommand } from './compare.js';
import { execCommand } from './exec.js';
import { cutoverCommand } from './cutover.js';
import { importCommand } from './import.js';
import { emailsCommand, notificationsCommand, requestsCommand } from './lists.js';
import { migrateCommand } from './migrate.js';
import { printable } from './print.js';
import { serveCommand } from './serve.js';
import { translateCommand } from './translate.js';
import { verifyCommand } from './verify.js';

const program = new Command('receivepay')
  .description(
    'An emulator of the ReceivePay / OpenGateway billing API and its modern successor. Only "cutover --execute" can change an outside system.',
  )
  .version(VERSION)
  .enablePositionalOptions()
  .addCommand(serveCommand())
  .addCommand(execCommand())
  .addCommand(accountCommand())
  .addCommand(clockCommand())
  .addCommand(callCommand())
  .addCommand(requestsCommand())
  .addCommand(notificationsCommand())
  .addCommand(emailsCommand())
  .addCommand(checkoutCommand())
  .addCommand(translateCommand())
  .addCommand(compareCommand())
  .addCommand(importCommand())
  .addCommand(migrateCommand())
  .addCommand(cutoverCommand())
  .addCommand(verifyCommand());

// Otherwise `exec php --version` would print our version, and succeed. After any other command, that flag is ours.
program.enablePositionalOptions(process.argv[2] === 'exec');

// A mistake gets one line, so a suggestion joins it.
const inOneLine = (command: Command): void => {
  command.configureOutput({ outputError: (text, write) => write(`${text.trim().replaceAll('\n', ' ')}\n`) });
  command.commands.forEach(inOneLine);
};
inOneLine(program);

program.parseAsync().catch((error: unknown) => {
  console.error(`error: ${printable(messageOf(error))}`);
  process.exitCode = 1;
});
