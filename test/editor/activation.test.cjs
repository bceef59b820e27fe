const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { describe, it } = require('mocha');
const { commands } = require('vscode');
const { engines, extension, reclab, tabLabels, until } = require('./support.cjs');

describe('activation', () => {
  it('registers the commands of the manifest', async () => {
    await extension.activate();
    const registered = new Set(await commands.getCommands());
    const declared = extension.packageJSON.contributes.commands.map(({ command }) => command);
    assert.deepEqual(
      declared.filter((command) => !registered.has(command)),
      [],
    );
  });

  it('starts no engine, even to open the sample', async () => {
    const ratings = await reclab('openSample');
    assert.match(readFileSync(ratings.fsPath, 'utf8'), /rating/i);
    await until('the sample to open', () => tabLabels().includes('ratings.csv'));
    assert.equal(engines().length, 0);
  });

  it('starts one with the first job, on the file in front', async () => {
    const run = await reclab('train');
    assert.match(run.experiment.data.file, /sample.ratings\.csv$/);
    assert.equal(engines().length, 1);
  });
});
