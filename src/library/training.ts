import { resolve } from 'node:path';
import * as z from 'zod/mini';
import { UserError } from '../protocol/errors';
import { experimentSchema, type ExperimentInput } from '../protocol/experiment';
import { AUTO_DEFAULTS } from '../protocol/experimentDefaults';
import { applyPatch } from '../protocol/findings';
import { isExperimentFile, mapPaths } from '../protocol/locations';
import type { AutoRun, TrainRun } from '../protocol/reports';
import type * as api from './api';
import { checked, JOB_OPTIONS, path } from './arguments';
import { serve } from './model';
import { toComparison, toReport } from './reports';
import { isRows, RowFiles } from './rowFiles';
import { withSession, type Session } from './session';

type Kind = 'train' | 'auto' | 'compare';
type Options = api.TrainOptions & api.AutoOptions;

/** An experiment's keys that would have no effect here. */
const NEVER_TAKEN = ['$schema', 'version', 'tuning', 'backend', 'spark'];
const NOT_TAKEN: Record<Kind, string[]> = {
  train: [...NEVER_TAKEN, 'effort'],
  auto: [...NEVER_TAKEN, 'algorithm', 'preset', 'params'],
  compare: [...NEVER_TAKEN, 'algorithm', 'preset', 'goal', 'effort'],
};

export const train: typeof api.train = (source, options = {}) =>
  withExperiment('train', source, options, async (session, experiment) =>
    modelOf(session, await session.engine.train({ experiment }, session.job)),
  );

export const auto: typeof api.auto = (source, options = {}) =>
  withExperiment('auto', source, options, async (session, experiment) =>
    modelOf(session, await session.engine.auto({ experiment }, session.job)),
  );

export const compare: typeof api.compare = (source, options = {}) =>
  withExperiment('compare', source, options, async ({ engine, job }, experiment) =>
    toComparison((await engine.compare({ experiment }, job)).report),
  );

async function modelOf(session: Session, run: TrainRun | AutoRun): Promise<api.TrainedModel> {
  // With no job, since a search that was aborted still has its best model so far.
  const questions = await serve({ ...session, job: {} }, { kind: 'run', runId: run.id });
  return { report: toReport(run.report), ...questions };
}

/** The options are a patch on what the source gives, as flags are in the terminal. */
async function withExperiment<Result>(
  kind: Kind,
  source: api.Source,
  options: Options,
  work: (session: Session, experiment: ExperimentInput) => Promise<Result>,
): Promise<Result> {
  checked('options', schemaOf(kind), options);
  const { signal, onProgress, data, ...settings } = options;
  return withSession({ signal, onProgress }, async (session) => {
    const files = new RowFiles(session.job);
    const tableAt = async (name: string, rowsName: string, table: unknown): Promise<string> =>
      isRows(table) ? files.write(rowsName, table) : checked(name, path, table);
    const sideTable = async (side: 'items' | 'users'): Promise<string | undefined> => {
      const table = data?.[side];
      if (table === undefined) return undefined;
      return table === 'none' ? 'none' : tableAt(`data.${side}`, side, table);
    };
    try {
      const given = await experimentAt(session, await tableAt('source', 'rows', source));
      const base = kind === 'auto' ? { ...AUTO_DEFAULTS, ...given } : given;
      const [items, users] = [await sideTable('items'), await sideTable('users')];
      const experiment = applyPatch(base, { ...settings, data: { ...data, items, users } });
      return await work(session, mapPaths(experiment, resolve));
    } finally {
      await files.remove();
    }
  });
}

/** Only the keys: the engine checks the settings' values. */
function schemaOf(kind: Kind): z.ZodMiniType {
  const taken = Object.keys(experimentSchema.shape).filter((key) => !NOT_TAKEN[kind].includes(key));
  return z.strictObject({
    ...Object.fromEntries(taken.map((key) => [key, z.optional(z.unknown())])),
    data: z.optional(z.looseObject({ file: z.optional(z.never('The source is the file')) })),
    ...JOB_OPTIONS,
  });
}

async function experimentAt({ engine, job }: Session, file: string): Promise<ExperimentInput> {
  if (!isExperimentFile(file)) return { data: { file } };
  const experiment = await engine.readExperiment({ path: file }, job);
  if (experiment.backend === 'local') return experiment;
  throw new UserError(`${file} asks for Spark, which the library does not launch.`);
}
