import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { CONTESTS } from './contests';
import { measureKernelShare } from './kernelShare';
import { compute } from './ours';
import { measureScale } from './scale';
import { median, printTable, THREADS } from './setting';

const OTHER_TABLES = { scale: measureScale, kernels: measureKernelShare };

/** The sides take turns. A peer that needs minutes runs once. */
async function hold({ work, metric, target, slowPeer, entrants }, repeats) {
  const { ours, ...peers } = await entrants();
  const results = Object.fromEntries(['ours', ...Object.keys(peers)].map((name) => [name, []]));
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const [name, run] of Object.entries(peers))
      if (repeat === 0 || !slowPeer) results[name].push(await run());
    results.ours.push(await ours(results[Object.keys(peers)[0]][0].quality));
  }
  const [own, ...others] = Object.entries(results).map(([name, runs]) => ({
    ...runs[0],
    name,
    seconds: median(runs.map(({ seconds }) => seconds)),
  }));
  for (const result of [own, ...others]) console.error(work, result);
  const [best] = others.sort((a, b) => a.seconds - b.seconds);
  const noted = (text, { note }) => (note ? `${text} (${note})` : text);
  const qualities = `${metric} ${own.quality.toFixed(4)} / ${best.quality.toFixed(4)}`;
  return [
    work,
    noted(best.name, best),
    noted(own.seconds.toFixed(2), own),
    best.seconds.toFixed(2),
    (best.seconds / own.seconds).toFixed(1),
    target,
    qualities,
  ];
}

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { repeats: { type: 'string', default: '3' } },
  });
  const known = [...Object.keys(CONTESTS), ...Object.keys(OTHER_TABLES)];
  const names = positionals.length > 0 ? positionals : known;
  if (!names.every((name) => known.includes(name)))
    throw new Error(`The rows are: ${known.join(', ')}.`);

  console.log(`${cpus()[0].model.trim()}, ${THREADS} threads, Node ${process.versions.node}`);
  const rows = [];
  for (const name of names.filter((row) => row in CONTESTS))
    rows.push(await hold(CONTESTS[name], Number(values.repeats)));
  if (rows.length > 0)
    printTable(
      ['Work', 'Peer', 'Ours, s', 'Peer, s', 'Times faster', 'Target', 'Quality, ours / peer'],
      rows,
    );
  for (const name of names.filter((row) => row in OTHER_TABLES)) await OTHER_TABLES[name]();
}

main().finally(() => compute.pool.close());
