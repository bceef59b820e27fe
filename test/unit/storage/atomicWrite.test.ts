import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeAtomically } from '../../../src/storage/atomicWrite';
import { temporaryFolder } from '../support/shared';

function oldFile() {
  const folder = temporaryFolder();
  const path = join(folder, 'file');
  fs.writeFileSync(path, 'old');
  const contents = () =>
    fs.readdirSync(folder).map((name) => fs.readFileSync(join(folder, name), 'utf8'));
  return { folder, path, contents };
}

test('joins text and bytes, and shows them only when all are written', async () => {
  const { path, contents } = oldFile();
  async function* content() {
    yield 'né';
    expect(fs.readFileSync(path, 'utf8')).toBe('old');
    yield Uint8Array.of(119);
  }
  await writeAtomically(path, content());
  expect(contents()).toEqual(['néw']);
});

test("passes on the content's own failure, and leaves no trace", async () => {
  const { folder, path, contents } = oldFile();
  function* content() {
    yield 'new';
    yield fs.readFileSync(join(folder, 'absent'));
  }
  await expect(writeAtomically(path, content())).rejects.toMatchObject({ code: 'ENOENT' });
  expect(contents()).toEqual(['old']);
});

test('leaves no trace when cancelled after the last chunk', async () => {
  const { path, contents } = oldFile();
  const controller = new AbortController();
  function* content() {
    yield 'new';
    controller.abort();
  }
  const writing = writeAtomically(path, content(), { signal: controller.signal });
  await expect(writing).rejects.toMatchObject({ code: 'cancelled' });
  expect(contents()).toEqual(['old']);
});

test('names the cause when the path cannot be a file', async () => {
  const { folder, path } = oldFile();
  await expect(writeAtomically(join(folder, 'a', 'b'), [])).rejects.toThrow(
    /folder does not exist/,
  );
  await expect(writeAtomically(join(path, 'b'), [])).rejects.toThrow(/folder does not exist/);
  await expect(writeAtomically(folder, [])).rejects.toThrow(/it is a folder/);
});

test('lets one of several simultaneous writers win whole', async () => {
  const { path, contents } = oldFile();
  await Promise.all([...'abcd'].map((letter) => writeAtomically(path, Array(20).fill(letter))));
  expect(contents()).toEqual([expect.stringMatching(/^(.)\1{19}$/)]);
});

test("clears another machine's temporary file only when it is a day old", async () => {
  const { folder, path, contents } = oldFile();
  const litter = join(folder, '.reclab-00000000-1-00000000.tmp');
  fs.writeFileSync(litter, 'theirs');
  await writeAtomically(path, ['new']);
  expect(contents()).toEqual(['theirs', 'new']);
  fs.utimesSync(litter, 0, 0);
  await writeAtomically(path, ['new']);
  expect(contents()).toEqual(['new']);
});

describe.skipIf(process.platform === 'win32')('with POSIX files', () => {
  test('writes through a link, and keeps a private file private', async () => {
    const { folder, path } = oldFile();
    const link = join(folder, 'link');
    fs.chmodSync(path, 0o600);
    fs.symlinkSync(path, link);
    await writeAtomically(link, ['new']);
    expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
    expect(fs.readFileSync(path, 'utf8')).toBe('new');
    expect(fs.statSync(path).mode & 0o777).toBe(0o600);
  });

  test('does not replace a pipe', async () => {
    const pipe = join(temporaryFolder(), 'pipe');
    execFileSync('mkfifo', [pipe]);
    await expect(writeAtomically(pipe, ['new'])).rejects.toThrow(/it is not a file/);
    expect(fs.statSync(pipe).isFIFO()).toBe(true);
  });
});
