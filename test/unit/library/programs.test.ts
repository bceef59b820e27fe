// Whole programs. Inside the checkout, the package's name stands for dist/ as it was last built.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { project, trainedProject } from '../cli/reclab';

it("lets a program end, and leaves its console and its zod's language alone", () => {
  const program = `
    const z = require('zod');
    z.config(z.locales.de());
    require('recommender-lab').train(process.argv[1])
      .then((model) => model.recommend(1))
      .then(({ length }) => console.log(length, z.string().safeParse(1).error.issues[0].message));`;
  const args = ['-e', program, join(project().folder, 'ratings.csv')];
  const output = execFileSync(process.execPath, args, { encoding: 'utf8', timeout: 50_000 });
  expect(output).toMatch(/^10 Ungültig.*\n$/);
});

it('serves lists from the example web handler', async () => {
  const reclab = trainedProject();
  const args = ['examples/server.mjs', join(reclab.folder, 'a.recmodel'), '0'];
  const server = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void server.kill());
  const [origin] = /http:\/\/127\.0\.0\.1:\d+/.exec(String(await once(server.stdout, 'data')));
  async function get(path) {
    const response = await fetch(origin + path);
    return [response.status, await response.json()];
  }

  const [, list] = await get('/recommend?user=1&count=3');
  expect(reclab.json('recommend', 'a.recmodel', '--user', '1', '--count', '3')).toMatchObject(list);
  const [, dramas] = await get('/recommend?item=1&item=2&category=Drama&count=3');
  expect(dramas.map(({ item }) => item % 2)).toEqual([0, 0, 0]);
  expect(await get('/recommend?user=1&count=many')).toEqual([
    400,
    { error: expect.stringContaining('count') },
  ]);
  expect((await get('/other'))[0]).toBe(404);
});
