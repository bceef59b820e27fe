const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { describe, it } = require('mocha');
const vscode = require('vscode');
const { reclab, useSample } = require('./support.cjs');

async function call(name, input, token) {
  const options = { input, toolInvocationToken: undefined };
  const { content } = await vscode.lm.invokeTool(`reclab_${name}`, options, token);
  return JSON.parse(content[0].value);
}

const itemsOf = (list) => list.map(({ item }) => item);

describe("the chat's tools", () => {
  const file = useSample();
  const ratings = () => ({ file: file('ratings.csv').fsPath });

  it('describe, train, recommend and explain, and write no file', async () => {
    const before = readdirSync(file('.').fsPath);
    assert.equal((await call('describeData', ratings())).users, 600);
    const trained = await call('train', { ...ratings(), settings: { params: { rank: 4 } } });
    assert.equal(trained.params.rank, 4);
    assert.ok(trained.metrics.rmse < trained.baselines.mean.rmse);

    const question = { model: trained.model, user: trained.exampleUser };
    const { recommendations } = await call('recommend', question);
    const why = await call('explain', { ...question, item: recommendations[0].item });
    assert.ok(Math.abs(why.score - recommendations[0].score) < 1e-5);
    assert.ok(why.contributions.length > 0);
    assert.deepEqual(readdirSync(file('.').fsPath), before);

    const lists = { ids: [question.user] };
    const to = await reclab(
      'exportRecommendations',
      { id: trained.model },
      { lists, to: file('lists.json') },
    );
    assert.deepEqual(itemsOf(recommendations), itemsOf(JSON.parse(readFileSync(to.fsPath))));
  });

  it('find the best, and serve a history from its file under rules', async () => {
    const best = await call('findBest', { ...ratings(), settings: { effort: 'quick' } });
    assert.ok(best.leaderboard.some(({ chosen }) => chosen));
    const saved = await reclab('saveModel', { id: best.model }, { to: file('best.recmodel') });
    const { recommendations } = await call('recommend', {
      model: saved.fsPath,
      history: [{ item: 2, rating: 5 }],
      count: 3,
      rules: { categories: ['Gothic'] },
    });
    assert.deepEqual(
      recommendations.map(({ categories }) => categories.includes('Gothic')),
      [true, true, true],
    );
  });

  it('refuse bad input, and name the fault', async () => {
    const faults = [
      ['describeData', {}, /input\.file is needed/],
      ['describeData', { file: file('gone.csv').fsPath }, /gone\.csv/],
      ['train', { ...ratings(), out: 'a.recmodel' }, /no "out"/],
      ['train', { ...ratings(), settings: { params: { rank: 0 } } }, /params\.rank/],
      ['train', { ...ratings(), settings: { backend: 'spark' } }, /do not launch Spark/],
      ['recommend', { user: '1', count: 1e6 }, /input\.count must be from 1 to 100/],
      ['recommend', { history: [{ item: true }] }, /input\.history\[0\]\.item must be a string/],
      ['explain', { item: '1' }, /either input\.user or input\.history/],
    ];
    for (const [name, input, message] of faults) await assert.rejects(call(name, input), message);
  });
});
