import type { SparseMatrix } from '../core/sparse';
import { overHistories } from './histories';
import { Model } from './model';
import type { Histories, History, Scorer } from './recommender';

/** A trained model whose users are the rows of some histories, so that lists are made as for any. */
export class HistoryModel extends Model {
  constructor(
    private readonly trained: Model,
    private readonly histories: Histories,
  ) {
    super(trained.description, trained.tensors, trained.data, {
      recommender: overHistories(trained.recommender, histories),
      picks: trained.picks && new HistoryModel(trained.picks, histories),
    });
  }

  override get userRows(): SparseMatrix {
    return this.histories.ratings;
  }

  override historyOf(row: number): History {
    return this.histories.of(row);
  }

  override forUser(row: number): Scorer {
    return this.forHistory(this.historyOf(row));
  }

  override forHistory(history: History): Scorer {
    return this.trained.forHistory(history);
  }

  override fallbackFor(history: History): Scorer {
    return this.trained.fallbackFor(history);
  }

  override knowsItem(itemIndex: number): boolean {
    return this.trained.knowsItem(itemIndex);
  }

  override known(side: 'users' | 'items'): Uint32Array {
    return side === 'items' ? this.trained.known(side) : super.known(side);
  }
}
