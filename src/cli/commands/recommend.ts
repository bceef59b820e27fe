import { Option, type Command } from 'commander';
import { UserError } from '../../protocol/errors';
import type { Finding } from '../../protocol/findings';
import { countOf } from '../../protocol/format';
import type { BatchRequest, ListOptions, ModelRef, ModelSummary } from '../../protocol/inspection';
import { throwIfCancelled } from '../../protocol/job';
import { answerWritten } from '../answer';
import { defineCommand, type CommonFlags } from '../defineCommand';
import { countOption } from '../flags/options';
import { addOverwriteFlag, destinationOf, type OutputFlags } from '../flags/output';
import { repeated, wholeNumber } from '../flags/values';
import { modelAt } from '../paths';
import type { Session } from '../session';
import { findingsView } from '../views/findings';
import { recommendationsView } from '../views/lists';
import { printableJson } from '../views/printable';

interface RecommendFlags extends CommonFlags, ListOptions, OutputFlags {
  user?: string[];
  item?: string[];
  allUsers?: boolean;
  allItems?: boolean;
}

type Batch = BatchRequest & { model: ModelRef };

const ROWS_A_PAGE = 20_000;
const CATEGORIES_SHOWN = 20;

export function addRecommend(program: Command, session: Session): void {
  const command = defineCommand(program, {
    name: 'recommend',
    summary: 'List the best items for users, or users for items.',
    argument: ['<MODEL>', 'A .recmodel file.'],
    examples: [
      'recommend films.recmodel --user 1 --user 2 -n 5',
      'recommend films.recmodel --user 1 --category Comedy --min-ratings 20',
      'recommend films.recmodel --all-users --out lists.csv',
    ],
  })
    .option('--user <ID>', 'List items for this user. Repeat for more.', repeated)
    .option('--item <ID>', 'List users for this item. Repeat for more.', repeated)
    .option('--all-users', 'List items for every user.')
    .option('--all-items', 'List users for every item.')
    .addOption(countOption())
    .addOption(new Option('--include-seen').hideHelp())
    .option(
      '--no-include-seen',
      'Keep the items that a user already has. By default as in training.',
    )
    .option('--min-ratings <N>', 'Leave out entries with fewer ratings than this.', wholeNumber(0))
    .addOption(
      new Option(
        '--order <NAME>',
        'For a model with picks. Choices: picks, rating. Default: picks.',
      ).choices(['picks', 'rating']),
    )
    .option('--category <NAME>', 'Only items of this category.')
    .option('--out <FILE>', 'Write to a file: JSON if it ends in .json, or else CSV.');
  addOverwriteFlag(command).action(async (file: string, flags: RecommendFlags) => {
    const batch = batchOf(file, flags);
    const summary = await session.api.describeModel({ model: batch.model }, session.job);
    if (flags.out === undefined) await printLists(session, batch, flags, summary);
    else await exportLists(session, batch, { ...flags, out: flags.out }, summary);
  });
}

function batchOf(file: string, flags: RecommendFlags): Batch {
  const { user, item, allUsers, allItems, count, includeSeen, minRatings, category, order } = flags;
  if ([user, item, allUsers, allItems].filter(Boolean).length !== 1) {
    throw new UserError('Give one of --user, --item, --all-users and --all-items.');
  }
  const owners = (user ?? allUsers) ? 'users' : 'items';
  if (owners === 'items' && category !== undefined) {
    throw new UserError('--category chooses among items, so it needs --user or --all-users.');
  }
  const options = { count, includeSeen, minRatings, category, order };
  return { model: modelAt(file), for: owners, ids: user ?? item, ...options };
}

async function exportLists(
  { api, job, terminal }: Session,
  batch: Batch,
  flags: RecommendFlags & { out: string },
  summary: ModelSummary,
): Promise<void> {
  const { out } = flags;
  const to = destinationOf(out, flags);
  const { rows, findings } = await api.exportRecommendations({ ...batch, ...to }, job);
  if (rows === 0) findings.push(...unknownCategory(batch, summary));
  await answerWritten(terminal, flags, countOf(rows, 'recommendation'), { out, rows, findings });
}

/** A page at a time, so that memory stays small and `| head` ends the work. */
async function printLists(
  { api, job, terminal }: Session,
  batch: Batch,
  { json }: CommonFlags,
  summary: ModelSummary,
): Promise<void> {
  const limit = Math.ceil(ROWS_A_PAGE / batch.count);
  const findings = new Map<string, Finding>();
  let printed = 0;
  for (let offset = 0, total = 1; offset < total && terminal.isRead; offset += limit) {
    throwIfCancelled(job);
    const page = await api.recommend({ ...batch, offset, limit }, { signal: job.signal });
    if (json) {
      const opening = (row: number): string => (printed + row === 0 ? '[' : ',');
      const lines = page.rows.map((row, at) => `${opening(at)}\n  ${printableJson(row)}`);
      await terminal.write(lines.join(''));
    } else {
      await terminal.print(
        recommendationsView(
          terminal.look,
          page.rows,
          batch.for,
          summary.predictsRatings && (!summary.hasPicks || batch.order === 'rating'),
        ),
      );
    }
    for (const finding of page.findings) findings.set(finding.message, finding);
    printed += page.rows.length;
    total = page.total;
    if (!process.stdout.isTTY)
      job.report?.({ stage: 'Recommending', fraction: (offset + limit) / total });
  }
  if (json) await terminal.write(printed === 0 ? '[]\n' : '\n]\n');
  else if (printed === 0) await terminal.print(['There is nothing to recommend.']);
  const notes = [...findings.values(), ...(printed === 0 ? unknownCategory(batch, summary) : [])];
  if (terminal.isRead) terminal.note(findingsView(terminal.noteLook, notes));
}

/** Asked only of empty lists, since a summary names just the commonest categories. */
function unknownCategory({ category }: Batch, { categories }: ModelSummary): Finding[] {
  const wanted = category?.toLowerCase();
  if (!wanted || categories.some((name) => name.toLowerCase() === wanted)) return [];
  const message =
    categories.length === 0
      ? 'The model has no categories. They come from the catalogue that it was trained with.'
      : `Is "${category}" spelt right? The commonest categories are ${categories.slice(0, CATEGORIES_SHOWN).join(', ')}.`;
  return [{ code: 'unknown-category', severity: 'warning', message }];
}
