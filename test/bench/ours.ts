// Our side of each contest, on the code that the engine runs.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ThreadPool } from '../../src/compute/threadPool';
import { SALT } from '../../src/core/pairHash';
import { loadDataset } from '../../src/data/loadDataset';
import { OpenModel } from '../../src/engine/openModel';
import { chooseParams } from '../../src/evaluation/chooseParams';
import { draftRecipe } from '../../src/evaluation/recipes';
import { startStudy } from '../../src/evaluation/train';
import { fitOn, Trial } from '../../src/evaluation/trial';
import { listAt, topLists } from '../../src/models/topLists';
import { parseExperiment } from '../../src/protocol/experiment';
import { readRows } from './judge';
import { THREADS } from './setting';

export const compute = { pool: new ThreadPool(), threads: THREADS, job: {} };
let loaded = {};

async function studyOf(files, { binary, ...changes }) {
  const data = { file: files.train, items: 'none', ...(binary && { ratingCol: 'none' }) };
  const key = JSON.stringify(data);
  if (loaded.key !== key) loaded = { key, dataset: await loadDataset(data, { seed: 1 }, {}) };
  return startStudy(loaded.dataset, parseExperiment({ data, ...changes }), compute);
}

const draftOf = ({ experiment, dataset }) => draftRecipe(experiment, dataset.reading.feedback);

export async function timed(work) {
  const started = performance.now();
  const result = await work();
  return { seconds: (performance.now() - started) / 1000, result };
}

/** The parameters that the product chooses by itself, on training rows. */
export async function chosen(files, experiment) {
  const study = await studyOf(files, experiment);
  return (await chooseParams(study, study.dataset.ratings, draftOf(study))).params;
}

/** Of several sets of parameters, the one with the lowest RMSE on a tenth of the training rows. */
export async function bestOf(files, experiment, candidates) {
  const errors = [];
  for (const params of candidates) {
    const study = await studyOf(files, { ...experiment, params });
    const split = await study.splitter.holdOut(study.dataset.ratings, SALT.selection, 0, 0.1);
    errors.push(await new Trial(split, study).measure(study, draftOf(study), 'rmse'));
  }
  return candidates[errors.indexOf(Math.min(...errors))];
}

/** Times one fit, from ratings in memory to a model that can predict. */
export async function fit(files, experiment) {
  const study = await studyOf(files, experiment);
  const { seconds, result: model } = await timed(() =>
    fitOn(study, study.dataset.ratings, draftOf(study)),
  );
  return { seconds, model, names: OpenModel.ofRatings('', study.dataset, 'ratings') };
}

export function predictions({ model, names }, testFile, { warmOnly = !model.fallsBack } = {}) {
  const { users, items } = readRows(testFile);
  return users.map((userId, row) => {
    const [user, item] = [names.userIndex(String(userId)), names.itemIndex(String(items[row]))];
    return warmOnly && (user < 0 || item < 0)
      ? NaN
      : model.clipped(model.forUser(user).score(item));
  });
}

/** Writes each side's factors with a row for each id, which is how the peers number them. */
export function writeFactors({ model: { factors }, names }, folder) {
  return ['user', 'item'].map((side) => {
    const [{ rank }, ids] = [factors, names.corpus[`${side}Ids`].map(Number)];
    const table = new Float32Array(rank * (1 + ids.reduce((most, id) => Math.max(most, id))));
    ids.forEach((id, row) =>
      table.set(factors[`${side}Factors`].subarray(row * rank, (row + 1) * rank), id * rank),
    );
    const path = join(folder, `${side}-factors`);
    writeFileSync(path, table);
    return path;
  });
}

/** Times the top 10 of every user. */
export async function topTen({ model, names }) {
  const { userIds, itemIds } = names.corpus;
  const owners = model.known('users');
  const request = {
    for: 'users',
    owners,
    candidates: model.known('items'),
    length: 10,
    includeSeen: false,
  };
  const { seconds, result } = await timed(() => topLists(model, request, compute));
  const entries = Array.from(owners, (user, at) => [
    Number(userIds[user]),
    listAt(result, at).map(({ index }) => Number(itemIds[index])),
  ]);
  return { seconds, lists: new Map(entries) };
}
