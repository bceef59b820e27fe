import { expect, it } from 'vitest';
import { applyPatch } from '../../../src/protocol/findings';
import { describeWithShared, shared } from '../support/shared';
import { codesOf, startEngine } from '../support/tastes';

const from = (cutoff, ...path) => ({
  data: { file: shared(...path), items: 'none' },
  split: { method: 'time', cutoff },
});

describeWithShared('logs with repeats', () => {
  it.each([
    [false, 6],
    [true, 18],
  ])('divides the events of repeated orders (repeats count: %s)', async (includeSeen, testRows) => {
    const experiment = {
      ...from('2024-02-01', 'inputs', 'logs', 'repeat-orders.csv'),
      includeSeen,
    };
    const { report } = await startEngine().train({ experiment });
    expect(report).toMatchObject({ trainRows: 18, testRows });
  });

  it('reports a tie where every rating is the same', async () => {
    const data = { file: shared('inputs', 'logs', 'all-tied.csv'), items: 'none' };
    const api = startEngine();
    expect(codesOf((await api.compare({ experiment: { data } })).report)).toContain('tie');
    expect((await api.tune({ experiment: { data } })).report.verdict).toMatch(/only tied/);
  });

  it("sets a model of a shop's sales against what the shop would do", async () => {
    const api = startEngine();
    const experiment = from('2011-11-10', 'data', 'online-retail', 'events.csv.gz');
    const { report } = await api.train({ experiment });
    expect(report.baselines.popular.ndcg).toBeCloseTo(0.034, 3);
    expect(report.baselines.trending.ndcg).toBeGreaterThan(0.085);
    expect(report.verdict).toMatch(/trending/);

    const follow = async (asked, { findings }, code) => {
      const next = applyPatch(
        asked,
        findings.find((finding) => finding.code === code).action.patch,
      );
      return { asked: next, report: (await api.train({ experiment: next })).report };
    };
    const withRepeats = await follow(experiment, report, 'common-repeats');
    expect(withRepeats.report.baselines.repeat.ndcg).toBeGreaterThan(0.31);
    const remedied = await follow(withRepeats.asked, withRepeats.report, 'worse-than-repeat');
    expect(remedied.report.metrics.ndcg).toBeGreaterThan(withRepeats.report.metrics.ndcg);
  }, 60_000);
});
