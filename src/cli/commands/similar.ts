import { Option, type Command } from 'commander';
import { UserError } from '../../protocol/errors';
import type { ModelRef, SimilarOptions } from '../../protocol/inspection';
import { answer } from '../answer';
import { defineCommand, type CommonFlags } from '../defineCommand';
import { givenSettings, openExperiment, withFlags } from '../flags/experiment';
import { addSettingFlags, countOption } from '../flags/options';
import { addRuleFlags, refuseRules, rulesOf, type RuleFlags } from '../flags/serving';
import { FLAG_GROUPS } from '../flags/settings';
import { wholeNumber } from '../flags/values';
import { isModelFile, modelAt } from '../paths';
import type { Session } from '../session';
import { similarItemsView, similarUsersView } from '../views/lists';

interface SimilarFlags extends CommonFlags, SimilarOptions, RuleFlags {
  item?: string;
  user?: string;
}

export function addSimilar(program: Command, session: Session): void {
  const by = new Option(
    '--by <NAME>',
    'What the cosine is taken of. Choices: co-ratings, factors (of a model), features (of items). Default: co-ratings. An item with none is compared by features.',
  );
  const command = defineCommand(program, {
    name: 'similar',
    summary: 'Find the nearest items or users.',
    argument: ['<FILE_OR_MODEL>', 'A ratings file, which needs no training, or a .recmodel file.'],
    examples: [
      'similar ratings.csv --item 260',
      'similar films.recmodel --item 260 --by factors',
      'similar shop.recmodel --item 101 --where "in_stock = true"',
      'similar ratings.csv --user 1 -n 5',
    ],
  })
    .addOption(new Option('--item <ID>', 'Find items like this one.').conflicts('user'))
    .option('--user <ID>', 'Find users like this one.')
    .addOption(countOption())
    .addOption(by.choices(['co-ratings', 'factors', 'features']))
    .option(
      '--co-ratings-over <N>',
      'A neighbour needs more co-ratings than this. Default: half the largest count, up to 50.',
      wholeNumber(0),
    );
  addRuleFlags(addSettingFlags(command, ['Data'], ['seed'])).action(
    (file: string, flags: SimilarFlags) => findSimilar(session, file, flags),
  );
}

async function findSimilar(session: Session, file: string, flags: SimilarFlags): Promise<void> {
  const { api, job, terminal } = session;
  const { item: itemId, user: userId, count, by, coRatingsOver } = flags;
  const request = { model: await sourceOf(session, file, flags), count, by, coRatingsOver };
  // --where and --items are rules for a model, and say how to read a ratings file.
  const rules = isModelFile(file) ? flags : { ...flags, where: undefined, items: undefined };
  if (itemId !== undefined) {
    const found = await api.similarItems({ ...request, ...rulesOf(rules), itemId }, job);
    const blocks = [similarItemsView(terminal.look, found)];
    await answer(terminal, flags, { json: found.neighbours, blocks, findings: found.findings });
  } else if (userId !== undefined) {
    refuseRules(rules, '--item');
    const found = await api.similarUsers({ ...request, userId }, job);
    const blocks = [similarUsersView(terminal.look, found)];
    await answer(terminal, flags, { json: found.neighbours, blocks, findings: found.findings });
  } else {
    throw new UserError('Give --item or --user.');
  }
}

async function sourceOf(session: Session, file: string, flags: SimilarFlags): Promise<ModelRef> {
  if (!isModelFile(file)) {
    return { kind: 'data', data: withFlags(await openExperiment(session, file), flags).data };
  }
  const given = givenSettings(flags);
  const stray = FLAG_GROUPS.Data.map(({ name }) => name).find(
    (name) => given.has(name) && name !== 'where' && name !== 'items',
  );
  if (stray) throw new UserError(`--${stray} is for a ratings file, and ${file} is a model.`);
  return modelAt(file);
}
