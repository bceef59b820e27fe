// The chat's tools that read data. Their answers are short, since every word costs the agent.
import { ALGORITHM_NAMES, paramsInEffect } from '../../protocol/algorithms';
import { UserError } from '../../protocol/errors';
import { ACTIVE_USERS, exampleUser } from '../../protocol/exampleUser';
import type { ExperimentInput } from '../../protocol/experiment';
import { applyPatch, type ExperimentPatch } from '../../protocol/findings';
import type { Job } from '../../protocol/job';
import { isExperimentFile, mapPaths } from '../../protocol/locations';
import { asPath } from '../../protocol/mentions';
import { experimentOn } from '../../protocol/pageApi';
import type { AutoRun, TrainRun, TuneRun } from '../../protocol/reports';
import type { Services } from '../commands/services';
import { inWorkspace } from './paths';

interface DataInput {
  file: string;
  settings?: ExperimentPatch;
}

type ToolName = 'reclab_describeData' | 'reclab_train' | 'reclab_findBest';

const CATEGORIES_SHOWN = 20;

export function experimentTools({
  lab,
}: Services): Record<ToolName, (input: DataInput, job: Job) => Promise<object>> {
  const engine = lab.engineWith(asPath);

  /** Starts as the editor's commands do, with the user's corrections to how the file is read. */
  async function experimentOf({ file, settings = {} }: DataInput): Promise<ExperimentInput> {
    if (settings.data?.file !== undefined) throw new UserError('Name the data with input.file.');
    const path = inWorkspace(file);
    const base = isExperimentFile(path)
      ? await engine.readExperiment({ path })
      : experimentOn(lab.dataMemory.recall(path));
    const experiment = mapPaths(applyPatch(base, settings), inWorkspace);
    if (experiment.backend !== 'spark') return experiment;
    throw new UserError('Chat tools do not launch Spark. Set backend to "local" in the settings.');
  }

  async function outcomeOf(run: TrainRun | TuneRun | AutoRun): Promise<object> {
    const report = run.kind === 'tune' ? run.report.winner : run.report;
    if (!report) throw new UserError('Cancelled.', 'cancelled');
    const { algorithm, verdict, metrics, baselines, split, findings } = report;
    const model = { kind: 'run', runId: run.id } as const;
    const users = await engine.searchUsers({ model, ...ACTIVE_USERS });
    return {
      model: run.id,
      algorithm,
      params: paramsInEffect(report),
      verdict,
      metrics,
      baselines,
      split,
      findings,
      exampleUser: exampleUser(users),
    };
  }

  return {
    async reclab_describeData(input, job) {
      const { data, seed } = await experimentOf(input);
      const report = await engine.describeData({ data, seed }, job);
      const { reading, ratings, users, items, mean, min, max, skippedRows, repeatShare } = report;
      const { eventTypes, mostRated, categories, findings } = report;
      return {
        ...{ reading, ratings, users, items, mean, min, max, skippedRows, repeatShare },
        ...{ eventTypes, mostRated, categories: categories.slice(0, CATEGORIES_SHOWN) },
        findings,
        algorithms: ALGORITHM_NAMES,
      };
    },

    async reclab_train(input, job) {
      const experiment = await experimentOf(input);
      return outcomeOf(
        await lab.run(experiment.tuning ? 'tune' : 'train', experiment, job, engine),
      );
    },

    async reclab_findBest(input, job) {
      const run = await lab.run('auto', await experimentOf(input), job, engine);
      const leaderboard = run.report.leaderboard.map(
        ({ algorithm, metric, validation, chosen }) => ({ algorithm, metric, validation, chosen }),
      );
      return { ...(await outcomeOf(run)), leaderboard };
    },
  };
}
