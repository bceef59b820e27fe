// VS Code loads this module in its extension host, and calls `run`.
const { readdirSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

exports.run = async () => {
  const { countsFile, grep } = JSON.parse(process.env.RECLAB_EDITOR_SUITE);
  const { default: Mocha } = await import('mocha');
  const mocha = new Mocha({ timeout: 120_000, slow: 30_000, color: false, grep });
  // In order of name: the test of activation must come before any that uses the engine.
  for (const name of readdirSync(__dirname).sort()) {
    if (name.endsWith('.test.cjs')) mocha.addFile(join(__dirname, name));
  }
  const stats = await new Promise((resolve) => {
    const runner = mocha.run(() => resolve(runner.stats));
  });
  writeFileSync(countsFile, JSON.stringify(stats));
};
