// The chat's tools that question a model.
import { UserError } from '../../protocol/errors';
import type { Rules } from '../../protocol/experiment';
import type { HistoryEvent, ModelRef, Person } from '../../protocol/inspection';
import type { Job } from '../../protocol/job';
import { asPath } from '../../protocol/mentions';
import type { Services } from '../commands/services';
import { inWorkspace } from './paths';

interface Question {
  model?: string;
  user?: string;
  history?: { item: string; rating?: number }[];
}

interface ListQuestion extends Question {
  count?: number;
  includeSeen?: boolean;
  rules?: Rules;
}

interface ModelTools {
  reclab_recommend: (input: ListQuestion, job: Job) => Promise<object>;
  reclab_explain: (input: Question & { item: string }, job: Job) => Promise<object>;
}

const DEFAULT_COUNT = 10;
const RUN_ID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

export function modelTools({ lab, subjects }: Services): ModelTools {
  const engine = lab.engineWith(asPath);

  function modelOf({ model }: Question): ModelRef {
    if (model === undefined) return subjects.model(undefined);
    return RUN_ID.test(model)
      ? { kind: 'run', runId: model }
      : { kind: 'file', path: inWorkspace(model) };
  }

  return {
    async reclab_recommend(input, job) {
      const { count = DEFAULT_COUNT, includeSeen, rules } = input;
      const request = { person: personOf(input), model: modelOf(input), count, includeSeen, rules };
      const { recommendations, favourites, findings } = await engine.profile(request, job);
      return { recommendations, favourites, findings };
    },

    reclab_explain: (input, job) =>
      engine.explain({ person: personOf(input), model: modelOf(input), itemId: input.item }, job),
  };
}

function personOf({ user, history }: Question): Person {
  if (user !== undefined && !history) return { userId: user };
  if (user !== undefined || !history)
    throw new UserError('Give either input.user or input.history.');
  return {
    history: history.map(({ item, rating }): HistoryEvent => ({ itemId: item, value: rating })),
  };
}
