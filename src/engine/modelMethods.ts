import type { EngineApi } from '../protocol/engineApi';
import type { ModelRef } from '../protocol/inspection';
import type { Job } from '../protocol/job';
import type { Method } from '../protocol/rpc';
import { checkOutput } from '../storage/checkOutput';
import { writeModel } from '../storage/modelFile';
import { inputsOfModel } from './inputFiles';
import { Batch } from './inspect/batch';
import { describeModel } from './inspect/describe';
import { explain } from './inspect/explain';
import { predict } from './inspect/predict';
import { profile } from './inspect/profile';
import { searchItems, searchUsers } from './inspect/search';
import { similarItems, similarUsers } from './inspect/similar';
import type { OpenModel } from './openModel';
import type { Services } from './services';

type TakesModel<Name extends keyof EngineApi> = Parameters<EngineApi[Name]>[0] extends {
  model: ModelRef;
}
  ? Name
  : never;
type ModelMethod = { [Name in keyof EngineApi]: TakesModel<Name> }[keyof EngineApi];

/** Everything that is asked of one model. */
export function modelMethods({ models, cores }: Services): Pick<EngineApi, ModelMethod> {
  function onModel<Request extends { model: ModelRef }, Result>(
    answer: (open: OpenModel, request: Request, job: Job) => Result | Promise<Result>,
  ): Method<Request, Result> {
    return async (request, job = {}) => answer(await models.open(request.model, job), request, job);
  }

  return {
    describeModel: onModel(describeModel),
    searchUsers: onModel((open, { query, count }) => searchUsers(open, query, count)),
    searchItems: onModel((open, { query, count }) => searchItems(open, query, count)),
    profile: onModel((open, request) => profile(open, request.person, request)),
    explain: onModel((open, request) => explain(open, request)),
    predict: onModel((open, { userId, itemId }) => predict(open, userId, itemId)),
    similarItems: onModel((open, request) => similarItems(open, request.itemId, request)),
    similarUsers: onModel((open, request) => similarUsers(open, request.userId, request)),
    bestUsers: onModel((open, request, job) =>
      new Batch(
        open,
        { ...request, for: 'items', ids: [request.itemId] },
        cores.for(job),
      ).bestUsers(),
    ),
    recommend: onModel((open, request, job) =>
      new Batch(open, request, cores.for(job)).page(request.offset, request.limit),
    ),
    exportRecommendations: onModel(async (open, request, job) => {
      await checkOutput('recommendations', request, () => inputsOfModel(request.model, open));
      return new Batch(open, request, cores.for(job)).exportTo(request.path);
    }),
    saveModel: onModel(async (open, request, job) => {
      await checkOutput('model', request, () => inputsOfModel(request.model, open));
      await writeModel(request.path, open.stored, job);
    }),
    exportSpark: onModel(async (open, { folder }, job) => {
      const { exportSparkModel } = await import('./onSpark/exchange');
      return { findings: await exportSparkModel(open.stored, folder, job) };
    }),
  };
}
