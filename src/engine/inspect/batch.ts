import type { Compute } from '../../compute/workspace';
import { lazy } from '../../core/lazy';
import { asWritten } from '../../core/sparse';
import { listAt } from '../../models/lists';
import { topLists } from '../../models/topLists';
import type { Finding } from '../../protocol/findings';
import { countOf } from '../../protocol/format';
import type { BatchRequest, RecommendationRow, Scored, User } from '../../protocol/inspection';
import { RECOMMENDATION_COLUMNS, writeTable } from '../../storage/tableFile';
import type { OpenModel } from '../openModel';
import { candidatesFor, shortLists } from './candidates';
import { scored, unknownIds } from './person';

/** An export is computed and written about this many rows at a time. */
const ROWS_AT_ONCE = 200_000;

/** Lists for many users, or for many items. */
export class Batch {
  private readonly owners: Uint32Array | number[];
  private readonly candidates: Uint32Array;
  private readonly unknown: Finding[];
  private shortCount = 0;

  constructor(
    private readonly open: OpenModel,
    private readonly request: BatchRequest,
    private readonly compute: Compute,
  ) {
    const { model } = open;
    const forUsers = request.for === 'users';
    const indexOf = (id: string): number => (forUsers ? open.userIndex(id) : open.itemIndex(id));
    const knows = (id: string): boolean =>
      forUsers ? model.knowsUser(indexOf(id)) : model.knowsItem(indexOf(id));
    this.owners = request.ids?.map(indexOf) ?? model.known(request.for);
    this.unknown = unknownIds(
      open,
      forUsers ? 'user' : 'item',
      request.ids?.filter((id) => !knows(id)) ?? [],
    );
    this.candidates = candidatesFor(open, forUsers ? 'items' : 'users', request);
  }

  async page(
    offset: number,
    limit: number,
  ): Promise<{ rows: RecommendationRow[]; total: number; findings: Finding[] }> {
    const rows = await this.rows(offset, limit);
    return { rows, total: this.owners.length, findings: this.findings };
  }

  async exportTo(path: string): Promise<{ rows: number; findings: Finding[] }> {
    const rows = await writeTable(path, this.columns, this.tableRows(), this.compute.job);
    return { rows, findings: this.findings };
  }

  /** The first list, which must be an item's. */
  async bestUsers(): Promise<(User & Scored)[]> {
    const [list] = await this.lists(0, 1);
    return list.map(({ index, score }) => ({
      ...this.open.user(index),
      ...scored(this.open.model, this.request, score, () =>
        this.open.model.forUser(index).score(this.owners[0]),
      ),
    }));
  }

  private get columns(): (keyof RecommendationRow)[] {
    return [...RECOMMENDATION_COLUMNS, ...(this.open.model.picks ? (['prediction'] as const) : [])];
  }

  private get findings(): Finding[] {
    if (this.shortCount === 0) return this.unknown;
    const subject = `${countOf(this.shortCount, 'list')} ${this.shortCount === 1 ? 'has' : 'have'}`;
    return [...this.unknown, shortLists(this.open, subject, this.request)];
  }

  private async *tableRows(): AsyncGenerator<(string | number | null)[][]> {
    const { columns } = this;
    const limit = Math.ceil(ROWS_AT_ONCE / this.request.count);
    for (let offset = 0; offset < this.owners.length; offset += limit) {
      this.compute.job.report?.({ stage: 'Recommending', fraction: offset / this.owners.length });
      yield (await this.rows(offset, limit)).map((row) =>
        columns.map((column) => row[column] ?? null),
      );
    }
  }

  private async rows(offset: number, limit: number): Promise<RecommendationRow[]> {
    const { open, request } = this;
    const { model } = open;
    const { userIds, itemIds, catalogue } = open.table;
    const forUsers = request.for === 'users';
    return (await this.lists(offset, limit)).flatMap((list, at) => {
      const owner = this.owners[offset + at];
      const ownerId = request.ids?.[offset + at] ?? (forUsers ? userIds : itemIds)[owner];
      const ratings = lazy(() => model.forUser(owner));
      const rating = (index: number): number =>
        forUsers ? ratings().score(index) : model.forUser(index).score(owner);
      return list.map(({ index, score }, place) => ({
        user: forUsers ? ownerId : userIds[index],
        item: forUsers ? itemIds[index] : ownerId,
        rank: place + 1,
        score: asWritten(model.listedBy(request.order).onScale(score)),
        title: catalogue?.titles[forUsers ? index : owner] ?? null,
        ...(model.picks && { prediction: asWritten(model.onScale(rating(index))) }),
      }));
    });
  }

  private async lists(
    offset: number,
    limit: number,
  ): Promise<{ index: number; score: number }[][]> {
    const { request, candidates } = this;
    const owners = Int32Array.from(this.owners.slice(offset, offset + limit));
    const wanted = {
      for: request.for,
      owners,
      candidates,
      length: request.count,
      order: request.order,
      includeSeen: this.open.includesSeen(request),
    };
    const found = await topLists(this.open.model, wanted, this.compute);
    const lists = Array.from(owners, (_, at) => listAt(found, at));
    this.shortCount += lists.filter((list) => list.length < request.count).length;
    return lists;
  }
}
