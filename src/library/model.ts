import * as z from 'zod/mini';
import { askedRulesSchema } from '../protocol/experiment';
import type { Finding } from '../protocol/findings';
import type { ModelRef } from '../protocol/inspection';
import type * as api from './api';
import { callback, checked, id, JOB_OPTIONS, path } from './arguments';
import { batchOfOne, personOf } from './person';
import { toFinding, toReport } from './reports';
import { withSession, type Session } from './session';

const DEFAULT_COUNT = 10;

const atLeast = (least: number): z.ZodMiniNumber => z.int().check(z.gte(least));
const ids = z.pipe(
  z.transform((value): unknown => (value instanceof Set ? [...value] : value)),
  z.array(id),
);
const oneOrMore = z.pipe(
  z.transform((value): unknown => (typeof value === 'string' ? [value] : value)),
  z.array(z.string()),
);

const LIST_OPTIONS = {
  count: z.prefault(atLeast(1), DEFAULT_COUNT),
  onFinding: callback<api.ListOptions['onFinding']>(),
};
const RULES = {
  savedRules: z.optional(z.boolean()),
  where: z.optional(oneOrMore),
  categories: z.optional(oneOrMore),
  only: z.optional(ids),
  exclude: z.optional(ids),
  maxPerCategory: askedRulesSchema.shape.maxPerCategory,
  variety: askedRulesSchema.shape.variety,
  catalogue: z.optional(path),
};
const order = z.optional(z.enum(['picks', 'rating']));

const OPTIONS = {
  load: z.strictObject(JOB_OPTIONS),
  recommend: z.strictObject({
    ...LIST_OPTIONS,
    order,
    includeSeen: z.optional(z.boolean()),
    minRatings: z.optional(atLeast(0)),
    ...RULES,
  }),
  similar: z.strictObject({
    ...LIST_OPTIONS,
    ...RULES,
    by: z.optional(z.enum(['co-ratings', 'factors', 'features'])),
    coRatingsOver: z.optional(z.number().check(z.gte(0))),
  }),
  explain: z.strictObject({ order }),
  save: z.strictObject({ overwrite: z.optional(z.boolean()) }),
};

export const loadModel: typeof api.loadModel = async (file, options = {}) => {
  const model: ModelRef = { kind: 'file', path: checked('path', path, file) };
  return withSession(checked('options', OPTIONS.load, options), async (session) => {
    const questions = await serve(session, model);
    const { report } = await session.engine.describeModel({ model });
    return { report: report && toReport(report), ...questions };
  });
};

/** The questions come after the session's job, so its signal does not reach them. */
export async function serve(
  { engine, job, hold }: Session,
  model: ModelRef,
): Promise<Omit<api.Model, 'report'>> {
  await hold(model, job);
  return {
    async recommend(person, options = {}) {
      const asked = checked('options', OPTIONS.recommend, options);
      const { count, order, includeSeen, minRatings, savedRules, onFinding, ...rules } = asked;
      const { rows, findings } = await engine.recommend({
        ...{ model, count, order, includeSeen, minRatings, savedRules, rules },
        ...batchOfOne(personOf(person)),
      });
      tell(onFinding, findings);
      return rows.map(({ item, score, title, prediction }) =>
        prediction === undefined ? { item, score, title } : { item, score, title, prediction },
      );
    },

    async similar(item, options = {}) {
      const asked = checked('options', OPTIONS.similar, options);
      const { count, by, coRatingsOver, savedRules, onFinding, ...rules } = asked;
      const request = { count, by, coRatingsOver, savedRules, rules };
      const itemId = checked('item', id, item);
      const { neighbours, findings } = await engine.similarItems({ model, itemId, ...request });
      tell(onFinding, findings);
      return neighbours.map(({ item, score, title, coRatings }) => ({
        item,
        score,
        title,
        coRatings,
      }));
    },

    predict: async (person, item) =>
      engine.predict({ model, person: personOf(person), itemId: checked('item', id, item) }),

    async explain(person, item, options = {}) {
      const { contributions, ...explanation } = await engine.explain({
        model,
        person: personOf(person),
        itemId: checked('item', id, item),
        ...checked('options', OPTIONS.explain, options),
      });
      return {
        ...explanation,
        contributions: contributions.map(({ item, title, rating, amount }) => ({
          item,
          title,
          rating,
          amount,
        })),
      };
    },

    save: async (file, options = {}) =>
      engine.saveModel({
        model,
        path: checked('path', path, file),
        ...checked('options', OPTIONS.save, options),
      }),
  };
}

function tell(listener: api.ListOptions['onFinding'], findings: Finding[]): void {
  for (const finding of findings) listener?.(toFinding(finding));
}
