const assert = require('node:assert/strict');
const { readFileSync, writeFileSync } = require('node:fs');
const { describe, it } = require('mocha');
const vscode = require('vscode');
const { reclab, tabLabels, until, useSample } = require('./support.cjs');

describe('experiments', () => {
  const file = useSample();

  it('train beats the mean, in a panel named after the file', async () => {
    const { report } = await reclab('train', file('ratings.csv'));
    assert.ok(report.metrics.rmse < report.baselines.mean.rmse);
    assert.ok(tabLabels().includes('ALS: ratings.csv'));
  });

  it('ask for the automatic split, unless a script or a file says otherwise', async () => {
    const methodOf = async (...args) => (await reclab(...args)).experiment.split.method;
    const train = (split) =>
      methodOf('train', file('ratings.csv'), { experiment: { algorithm: 'mean', split } });
    assert.equal(await train(undefined), 'auto');
    assert.equal(await train({ method: 'time' }), 'time');
    const uri = file('plain.reclab.json');
    writeFileSync(uri.fsPath, '{"data": {"file": "ratings.csv"}, "algorithm": "mean"}');
    assert.equal(await methodOf('runExperiment', uri), 'random');
  });

  it('ask for lists, unless a script says otherwise or the run is on Spark', async () => {
    const picksOf = async (experiment) =>
      (await reclab('train', file('ratings.csv'), { experiment })).report.params.picks?.algorithm;
    assert.equal(await picksOf({ algorithm: 'bias' }), 'als');
    assert.equal(await picksOf({ algorithm: 'bias', goal: 'ratings' }), undefined);
    const options = { experiment: { backend: 'spark' }, to: file('spark.reclab.json') };
    const saved = await reclab('saveExperiment', file('ratings.csv'), options);
    assert.equal(JSON.parse(readFileSync(saved.fsPath, 'utf8')).goal, undefined);
  });

  it('find the best recommender, and save what was chosen', async () => {
    const experiment = { effort: 'quick' };
    const { report } = await reclab('findBest', file('ratings.csv'), { experiment });
    const to = await reclab('saveExperiment', undefined, { to: file('best.reclab.json') });
    const again = await reclab('runExperiment', to);
    assert.deepEqual([report.effort, again.experiment.effort], ['quick', undefined]);
    assert.deepEqual([again.report.params, again.report.metrics], [report.params, report.metrics]);
  });

  it('take settings from a script, and threads from the user', async () => {
    const settings = vscode.workspace.getConfiguration('reclab');
    await settings.update('threads', 1, true);
    const run = await reclab('train', file('ratings.csv'), { experiment: { params: { rank: 3 } } });
    await settings.update('threads', undefined, true);
    assert.deepEqual([run.report.params.rank, run.experiment.threads], [3, 1]);
  });

  it('tune starts at once when given a grid', async () => {
    const experiment = { tuning: { grid: { rank: [2, 4] }, folds: 2 } };
    const { report } = await reclab('tune', file('ratings.csv'), { experiment });
    assert.deepEqual(
      report.candidates.map(({ params }) => params.rank),
      [2, 4],
    );
  });

  it('compare ranks the algorithms', async () => {
    const { report } = await reclab('compare', file('ratings.csv'));
    const rmseOf = (name) => report.leaderboard.find((row) => row.algorithm === name).metrics.rmse;
    assert.ok(rmseOf('als') < rmseOf('mean'));
  });

  it('give no run for a file that cannot be read', async () => {
    assert.equal(await reclab('train', file('absent.csv')), undefined);
    const experiment = { tuning: {} };
    assert.equal(await reclab('tune', file('absent.csv'), { experiment }), undefined);
  });

  it('show the statistics of one file in one panel', async () => {
    await reclab('showStatistics', file('ratings.csv'));
    await reclab('showStatistics', file('ratings.csv'));
    await reclab('showStatistics', file('books.csv'));
    await until('the last panel', () => tabLabels().includes('Statistics: books.csv'));
    assert.deepEqual(tabLabels(), ['Statistics: ratings.csv', 'Statistics: books.csv']);
  });

  it('save from the panel in front, and run again to the same scores', async () => {
    const experiment = { params: { rank: 5 }, seed: 7 };
    const first = await reclab('train', file('ratings.csv'), { experiment });
    const to = await reclab('saveExperiment', undefined, { to: file('mine.reclab.json') });
    assert.equal(JSON.parse(readFileSync(to.fsPath, 'utf8')).data.file, 'ratings.csv');
    const second = await reclab('runExperiment', to);
    assert.deepEqual(second.report.metrics, first.report.metrics);
  });

  it('run the text in the editor, saved or not', async () => {
    const uri = file('draft.reclab.json');
    writeFileSync(uri.fsPath, '{"data": {"file": "ratings.csv"}}');
    await vscode.window.showTextDocument(uri);
    const edit = new vscode.WorkspaceEdit();
    edit.insert(uri, new vscode.Position(0, 1), '"algorithm": "bias", ');
    assert.ok(await vscode.workspace.applyEdit(edit));
    assert.equal((await reclab('runExperiment')).report.algorithm, 'bias');
  });

  it('are checked against the schema as they are typed', async () => {
    const uri = file('wrong.reclab.json');
    writeFileSync(uri.fsPath, '{"data": {"file": "ratings.csv"}, "params": {"rnak": 5}}');
    await vscode.window.showTextDocument(uri);
    const { message } = await until('a diagnostic', () => vscode.languages.getDiagnostics(uri)[0]);
    assert.match(message, /rnak/);
  });

  it('export as a PySpark script', async () => {
    const options = { experiment: { preset: 'spark' }, to: file('als.py') };
    const script = await reclab('exportScript', file('ratings.csv'), options);
    assert.match(readFileSync(script.fsPath, 'utf8'), /pyspark\.ml\.recommendation/);
  });
});
