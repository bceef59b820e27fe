// `npm test` runs every suite. Name one to run it alone, and pass the rest to its runner:
// `npm run test:ui -- --grep Runs`.
import { installAndBuild, runScript } from './setup/checkout.mjs';
import { HAS_CODE_SERVER } from './vscode/codeServer.mjs';
import { packageExtension } from './vscode/vsix.mjs';

const SUITES = {
  unit: (args) => runScript('node_modules/vitest/vitest.mjs', ['run', ...args]),
  editor: (args) => runScript('test/editor/run.mjs', args),
  async ui(args) {
    if (!HAS_CODE_SERVER) return 'skipped, as code-server does not run on Windows';
    const env = { ...process.env, RECLAB_VSIX: await packageExtension() };
    return runScript('node_modules/mocha/bin/mocha.js', ['test/ui', ...args], { env });
  },
};

const [only, ...args] = process.argv.slice(2);
if (only && !Object.hasOwn(SUITES, only)) {
  console.error(`There is no suite "${only}". Choose from ${Object.keys(SUITES).join(', ')}.`);
  process.exit(2);
}
installAndBuild();

const outcomes = [];
for (const name of only ? [only] : Object.keys(SUITES)) {
  const outcome = await SUITES[name](args);
  outcomes.push(`${name} tests: ${{ true: 'passed', false: 'FAILED' }[outcome] ?? outcome}`);
  if (!outcome) process.exitCode = 1;
}
console.log(`\n${outcomes.join('\n')}`);
