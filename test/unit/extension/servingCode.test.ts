import { join, resolve } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { servingCode } from '../../../src/extension/servingCode';

/** Runs the code, and gives the path and the user that it asks for. */
async function askedBy(code) {
  let asked;
  const loadModel = (path) => ({ recommend: (user) => [path, user] });
  const body = code.replace(/^import .*/, '');
  await runInNewContext(`(async () => {${body}})()`, {
    loadModel,
    console: { log: (list) => (asked = list) },
  });
  return asked;
}

const folder = resolve('shop');

it('names a model inside the folder by a relative path, and any other in full', async () => {
  const pathFor = async (...place) => (await askedBy(servingCode(...place, '1')))[0];
  expect(await pathFor(join(folder, 'models', 'a.recmodel'), folder)).toBe('models/a.recmodel');
  expect(await pathFor(resolve('a.recmodel'), folder)).toBe(resolve('a.recmodel'));
  expect(await pathFor(resolve('a.recmodel'), undefined)).toBe(resolve('a.recmodel'));
});

it('keeps names and ids as text', async () => {
  const [name, user] = ["it's ${mine}.recmodel", `O'Neil\\'); "x"\n\\`];
  expect(await askedBy(servingCode(join(folder, name), folder, user))).toEqual([name, user]);
});
