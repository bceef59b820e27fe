import { linkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { SourceFiles } from '../../../src/extension/sourceFiles';
import { temporaryFolder } from '../support/shared';

function afterARun() {
  const folder = temporaryFolder();
  const path = (name) => join(folder, name);
  for (const name of ['ratings.csv', 'test.csv', 'books.csv', 'export.csv']) {
    writeFileSync(path(name), name);
  }
  const sources = new SourceFiles();
  sources.noteAllIn({
    experiment: { data: { file: path('ratings.csv') }, split: { testFile: path('test.csv') } },
    report: { data: { items: 12, reading: { catalogue: { file: path('books.csv') } } } },
    path: path('export.csv'),
  });
  return { sources, path };
}

describe('source files', () => {
  it.each(['ratings.csv', 'test.csv', 'books.csv'])('keep %s from harm', async (name) => {
    const { sources, path } = afterARun();
    await expect(sources.refuseToOverwrite(path(name))).rejects.toThrow(`${name} is a source`);
  });

  it('are known under another name', async () => {
    const { sources, path } = afterARun();
    linkSync(path('ratings.csv'), path('alias.csv'));
    await expect(sources.refuseToOverwrite(path('alias.csv'))).rejects.toThrow('is a source');
  });

  it.each(['export.csv', 'new.csv'])('do not include %s', async (name) => {
    const { sources, path } = afterARun();
    await expect(sources.refuseToOverwrite(path(name))).resolves.toBeUndefined();
  });
});
