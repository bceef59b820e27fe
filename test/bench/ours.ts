// Our side of each contest, on the code that the engine runs.
import { ThreadPool } from '../../src/compute/threadPool';
import { loadDataset } from '../../src/data/loadDataset';
import { OpenModel } from '../../src/engine/openModel';
import { chooseParams } from '../../src/evaluation/chooseParams';
import { draftRecipe } from '../../src/evaluation/recipes';
import { startStudy } from '../../src/evaluation/train';
import { fitOn } from '../../src/evaluation/trial';
import { tune } from '../../src/evaluation/tune';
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

export async function bestOfGrid(files, experiment, grid) {
  const study = await studyOf(files, {
    ...experiment,
    split: { method: 'none' },
    tuning: { grid, trainRatio: 0.9 },
  });
  return (await tune(study)).report.winner.params;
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

/** Times the top 10 of every `step`th user. */
export async function topTen({ model, names }, step = 1) {
  const { userIds, itemIds } = names.corpus;
  const owners = model.known('users').filter((user) => userIds[user] % step === 0);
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
