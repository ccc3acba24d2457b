// Runs the commands that the documentation shows, as they are written.
import { readFileSync, readdirSync, writeFileSync, existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect } from 'chai';
import { scratchFolder } from '../support/databases.mjs';
import { BIN, ROOT, run, serve } from '../support/processes.mjs';
import { itAtLength } from '../support/repeats.mjs';
import { needTool } from '../support/tools.mjs';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const blocksOf = (file, language) =>
  [...read(file).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, code]) => code);

/** In an empty folder, against a new server, with an `npx` that runs this checkout. */
async function runInShell(script) {
  const cwd = scratchFolder();
  const { url } = await serve([], { cwd });
  writeFileSync(join(cwd, 'npx'), `#!/bin/sh\nshift\nexec "${process.execPath}" "${BIN}" "$@"\n`, { mode: 0o755 });
  const env = { PATH: cwd + delimiter + process.env.PATH, RECEIVEPAY_URL: url };
  const { code, stdout, stderr } = await run('sh', ['-ec', script.replaceAll('http://127.0.0.1:8080', url)], {
    cwd,
    env,
  });
  expect(code, stderr).to.equal(0);
  return { stdout, cwd };
}

describe('The documentation', () => {
  it("takes a newcomer to a subscription, a clock move and its charge on the README's first screen", async function () {
    needTool(this, 'curl');
    const { stdout } = await runInShell(blocksOf('README.md', 'sh')[1]);

    expect(stdout)
      .to.include('Subscription created.')
      .and.include('"payments":1')
      .and.include('<type>recurring_repeat</type>');
  });

  for (const page of ['README.md', 'docs/gateways.md']) {
    it(`prints what the program in ${page} says it does`, async () => {
      const [program] = blocksOf(page, 'js');

      const result = await run(process.execPath, ['--input-type=module', '-e', program], { cwd: ROOT });

      expect(result).to.deep.equal({ code: 0, stdout: `${/console\.log.* \/\/ (.*)/.exec(program)[1]}\n`, stderr: '' });
    });
  }

  itAtLength("carries the runbook's rehearsal from the import to the way back", async () => {
    const { stdout, cwd } = await runInShell(blocksOf('docs/migration.md', 'sh').join(''));

    const steps = [
      /active subscriptions +4\n +request +3\n +free +1\n[^]*?to decide: default_end +2/,
      /The calendars are equal, apart from the lifted ends and the decisions/,
      /would_move +3\n\nThe cancellations would set off recurring_cancel notifications: 1, and emails: 0/,
      /moved +1\nnot reached +2 /,
      /moved +1\nnot_moved +2\n/,
      /moved +2\nalready_moved +1\n/,
      /moved +3\n\nEach request is billed once/,
      /moved +3\n\nEach request is billed once/,
      /moved +2\nnot_moved +1\n\nEach request is billed once/,
    ];
    expect(stdout).to.match(new RegExp(steps.map(({ source }) => source).join('[^]*?')));
    expect(readFileSync(join(cwd, 'migration/report.html'), 'utf8')).to.include('Cy Free');
  });

  itAtLength('drives a server with the commands', async function () {
    needTool(this, 'openssl');
    needTool(this, 'curl');
    const { stdout } = await runInShell(blocksOf('docs/commands.md', 'sh').join(''));

    expect(stdout)
      .to.include('Plan created.')
      .and.include('<name>Three instalments</name>')
      .and.match(/today +2030-02-14/);
  });

  it('walks through all three APIs with curl', async function () {
    needTool(this, 'curl');
    const { stdout } = await runInShell(read('examples/walk-through.sh'));

    const steps = [
      '<amount>2.99</amount>',
      'recurring_repeat',
      '"total_amount":1298',
      '"declines":1',
      '<status>inactive',
      '"reason":"amount',
    ];
    for (const step of steps) expect(stdout).to.include(step);
  });

  it('has no broken link', () => {
    const pages = [
      'README.md',
      ...readdirSync(join(ROOT, 'docs'))
        .filter((name) => name.endsWith('.md'))
        .map((name) => `docs/${name}`),
    ];
    const anchorsIn = (page) =>
      read(page)
        .match(/^#+ .*/gm)
        .map((heading) =>
          heading
            .replace(/^#+ /, '')
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        );

    const broken = pages.flatMap((page) =>
      [...read(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)]
        .filter(([, path, anchor]) => {
          const target = path ? join(dirname(page), path) : page;
          return !existsSync(join(ROOT, target)) || (anchor && !anchorsIn(target).includes(anchor));
        })
        .map(([link]) => `${page} ${link}`),
    );

    expect(broken).to.deep.equal([]);
  });
});
