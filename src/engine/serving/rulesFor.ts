// The rules of a request, on top of those that its model was saved with. Reading files and testing
// fields is done once; only lists of ids in memory, which differ from call to call, are not kept.
import { readNewerCatalogue } from '../../data/serving/newerCatalogue';
import { askedRulesSchema, parseWith, type Rules } from '../../protocol/experiment';
import type { RuleOptions } from '../../protocol/inspection';
import type { Job } from '../../protocol/job';
import { filesOfRules } from '../../protocol/locations';
import type { OpenModel } from '../openModel';
import { itemsOf } from './fresh';
import { keeper } from './keeper';
import { noRules, saysAnything, withoutFiles, withRules, type ResolvedRules } from './resolveRules';

const keptCatalogues = keeper<ResolvedRules>(2);
const keptRules = keeper<ResolvedRules>(64);

/** Undefined where there are none. */
export async function rulesFor(
  open: OpenModel,
  options: RuleOptions,
  job: Job,
): Promise<ResolvedRules | undefined> {
  const saved = options.savedRules === false ? undefined : open.trained?.stored.experiment?.rules;
  const { exclude, ...asked } = askedRules(options);
  if (!saysAnything({ ...asked, exclude }) && !saysAnything(saved)) return undefined;
  // An allow list in memory adds to one in a file, so the two cannot be applied in turn.
  const [only, lasting] = asked.onlyFiles?.length
    ? [undefined, asked]
    : [asked.only, { ...asked, only: undefined }];
  const base = await keptRules(open, [lasting, !saved], filesOfRules(asked), job, () =>
    resolve(open, saved, lasting, job),
  );
  return only || exclude ? withRules(base, { only, exclude }, itemsOf(open)) : base;
}

export function askedRules({ rules, category }: RuleOptions): Rules {
  const asked = rules === undefined ? {} : parseWith(askedRulesSchema, rules);
  return category ? { ...asked, categories: [category, ...(asked.categories ?? [])] } : asked;
}

async function resolve(
  open: OpenModel,
  saved: Rules | undefined,
  { catalogue, ...asked }: Rules,
  job: Job,
): Promise<ResolvedRules> {
  const items = itemsOf(open);
  const base =
    catalogue === undefined ? noRules(items) : await underCatalogue(open, catalogue, job);
  const { rules, findings } = await withoutFiles(asked, items, job);
  const resolved = withRules(withRules(base, saved ?? {}, items), rules, items);
  return { ...resolved, findings: [...resolved.findings, ...findings] };
}

function underCatalogue(open: OpenModel, file: string, job: Job): Promise<ResolvedRules> {
  return keptCatalogues(open, file, [file], job, async () => {
    const items = itemsOf(open);
    const { catalogue, present, findings } = await readNewerCatalogue(file, items, job);
    return { ...noRules({ ...items, catalogue }), allowed: present, findings };
  });
}
