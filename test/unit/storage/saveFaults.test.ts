// Real faults, met by a real process: nothing here is mocked.
import { buildSync } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readModel, writeModel } from '../../../src/storage/modelFile';
import { temporaryFolder } from '../support/shared';
import { sampleModel } from './samples';

const run = (program, ...args) => spawnSync(program, args, { encoding: 'utf8' });

async function prepare() {
  const saver = join(temporaryFolder(), 'saver.cjs');
  const entryPoints = [join(import.meta.dirname, 'saveInChild.ts')];
  buildSync({ entryPoints, outfile: saver, bundle: true, platform: 'node' });
  const folder = temporaryFolder();
  const path = join(folder, 'a.recmodel');
  await writeModel(path, sampleModel());
  const expectUntouched = async () => {
    expect(await readModel(path)).toEqual(sampleModel());
    expect(readdirSync(folder)).toEqual(['a.recmodel']);
  };
  return { save: [process.execPath, saver], folder, path, expectUntouched };
}

test('a process killed mid-save leaves the old model, and the next save clears up', async () => {
  const { save, folder, path, expectUntouched } = await prepare();
  expect(run(...save, path, 'killed').status).not.toBe(0);
  expect(readdirSync(folder)).toHaveLength(2);
  expect(await readModel(path)).toEqual(sampleModel());
  await writeModel(path, sampleModel());
  await expectUntouched();
});

describe.skipIf(process.platform === 'win32')('the old model stays whole', () => {
  test.each([
    ['folder', 0o555, 0o666],
    ['file', 0o777, 0o444],
  ])('when the %s is read-only', async (_, folderMode, fileMode) => {
    const { save, folder, path, expectUntouched } = await prepare();
    chmodSync(path, fileMode);
    chmodSync(folder, folderMode);
    onTestFinished(() => chmodSync(folder, 0o700));
    expect(run(...save, path, 'unprivileged').stdout).toMatch(/^UserError.*permission is denied/);
    await expectUntouched();
  });

  test('when the file outgrows a size limit', async () => {
    const { save, path, expectUntouched } = await prepare();
    const { stdout } = run('sh', '-c', 'ulimit -f 1000; exec "$@"', 'sh', ...save, path);
    expect(stdout).toMatch(/^UserError.*larger than/);
    await expectUntouched();
  });
});

// A tiny disk, mounted where only the test's own shell can see it.
const inOwnMounts = (script, ...args) => run('unshare', '-rm', 'sh', '-ec', script, 'sh', ...args);
const canMount = inOwnMounts('mount -t tmpfs disk "$1"', tmpdir()).status === 0;

describe.skipIf(!canMount)('on a disk of 1 MB (needs Linux user namespaces)', () => {
  test.each([
    ['rw', 'the disk is full'],
    ['ro', 'the disk is read-only'],
  ])('mounted %s, saving says that %s', async (mode, cause) => {
    const disk = temporaryFolder();
    const script = `
      disk=$1; shift
      mount -t tmpfs -o size=1m disk "$disk"
      echo old > "$disk/a.recmodel"
      mount -o remount,${mode} "$disk"
      "$@" "$disk/a.recmodel"
      ls -A "$disk"; cat "$disk/a.recmodel"`;
    const { stdout } = inOwnMounts(script, disk, ...(await prepare()).save);
    expect(stdout).toBe(`UserError: Cannot write ${disk}/a.recmodel: ${cause}.\na.recmodel\nold\n`);
  });
});
