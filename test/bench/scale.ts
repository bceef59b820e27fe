// The whole job at each size, through the engine process as the editor drives it.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { connect } from '../../src/protocol/rpc';
import { generated, SHAPES } from './generate';
import { timed } from './ours';
import { CACHE, median, printTable, THREADS } from './setting';

/** Linux only: elsewhere another process's peak is not to be had from Node. */
function peakMegabytes(pid) {
  if (process.platform !== 'linux') return '–';
  return Math.round(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024);
}

/** Keeps asking the engine something trivial, and remembers the longest wait for an answer. */
function watchResponses(engine) {
  let [longest, watching] = [0, true];
  const loop = (async () => {
    for (; watching; await delay(50))
      longest = Math.max(longest, (await timed(() => engine.deleteRun({ runId: 'none' }))).seconds);
  })();
  return () => ((watching = false), loop.then(() => longest));
}

async function wholeJob(name) {
  const data = { file: generated(name, CACHE).train };
  const child = fork('dist/engine.js', { serialization: 'advanced', execArgv: [] });
  const { remote: engine } = connect(
    { post: (message) => child.send(message), listen: (receive) => child.on('message', receive) },
    {},
  );
  await engine.listRuns();
  const stopWatching = watchResponses(engine);

  const read = await timed(() => engine.describeData({ data }));
  const train = await timed(() =>
    engine.train({ experiment: { data, params: { rank: 64 }, threads: THREADS } }),
  );
  const model = { kind: 'run', runId: train.result.id };
  const lists = [];
  for (let user = 0; user < 11; user++)
    lists.push(
      (await timed(() => engine.profile({ model, person: { userId: `${user}` }, count: 10 })))
        .seconds,
    );
  const similar = await timed(() =>
    engine.similarItems({ model, itemId: read.result.mostRated[0].item, count: 10 }),
  );
  const path = join(CACHE, 'scale.recmodel');
  const save = await timed(() => engine.saveModel({ model, path }));
  const load = await timed(() => engine.describeModel({ model: { kind: 'file', path } }));

  const longestWait = await stopWatching();
  const peak = peakMegabytes(child.pid);
  child.disconnect();
  await once(child, 'exit');
  rmSync(path);
  const { ratings, users, items } = read.result;
  const seconds = [
    read.seconds,
    train.seconds,
    train.result.report.seconds.refit,
    save.seconds,
    load.seconds,
  ];
  const milliseconds = [median(lists), similar.seconds, longestWait].map((time) =>
    Math.round(1000 * time),
  );
  return [
    [ratings, users, items].map((count) => count.toLocaleString('en-US')).join(' / '),
    ...seconds.map((time) => time.toFixed(1)),
    ...milliseconds,
    peak,
  ];
}

export async function measureScale() {
  const rows = [];
  for (const name of Object.keys(SHAPES)) rows.push(await wholeJob(name));
  const seconds = ['Read and statistics', 'Train', 'One fit', 'Save', 'Load'].map(
    (label) => `${label}, s`,
  );
  printTable(
    [
      'Ratings / users / items',
      ...seconds,
      'Top 10, ms',
      'Neighbours, ms',
      'Longest wait, ms',
      'Peak, MB',
    ],
    rows,
  );
}
