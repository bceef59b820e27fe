import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readModel } from '../../../src/storage/modelFile';
import { project } from './reclab';

function projectWithUsers(name = 'users.csv') {
  const reclab = project();
  const rows = Array.from({ length: 62 }, (_, at) => [at + 1, 'ab'[at % 2], at % 4 ? 40 + at : '']);
  writeFileSync(join(reclab.folder, name), `userId,plan,age\n${rows.join('\n')}\n`);
  return reclab;
}

it('shows which columns are used, and switches them off', () => {
  const text = projectWithUsers().text(
    'stats',
    'ratings.csv',
    '--skip-features',
    'title,user.plan',
  );
  expect(text).toMatch(/User table +users\.csv, 60 users matched/);
  expect(text).toMatch(/item\.genres +category +100% +yes: 2 values/);
  expect(text).toMatch(/user\.age +number +74% +yes/);
  expect(text).toMatch(/user\.plan +category +100% +no: switched off/);
});

it("finds an experiment's user table from the experiment's own folder", () => {
  const reclab = projectWithUsers('crm.csv');
  mkdirSync(join(reclab.folder, 'runs'));
  const data = { file: '../ratings.csv', users: '../crm.csv', skipFeatures: ['age'] };
  writeFileSync(join(reclab.folder, 'runs', 'a.reclab.json'), JSON.stringify({ version: 1, data }));
  const { features, users } = reclab.json('stats', 'runs/a.reclab.json');
  const fates = features.filter(({ table }) => table === 'users').map(({ leftOut }) => leftOut);
  expect({ fates, users }).toEqual({ fates: ['id', null, 'switched-off'], users: 60 });
});

it("saves the catalogue's fields with a model, and never writes over the user table", async () => {
  const reclab = projectWithUsers();
  const table = () => readFileSync(join(reclab.folder, 'users.csv'), 'utf8');
  const before = table();
  reclab.text('train', 'ratings.csv', '--out', 'a.recmodel');
  const { catalogue } = await readModel(join(reclab.folder, 'a.recmodel'));
  expect(catalogue.fields[0]).toEqual({ name: 'title', cells: catalogue.titles });
  reclab.refusal('train', 'ratings.csv', '--out', 'users.csv');
  reclab.refusal('recommend', 'a.recmodel', '--out', 'users.csv');
  expect(table()).toBe(before);
});
