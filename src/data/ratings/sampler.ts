import { drawKey, hashIds, pairDraw, SALT } from '../../core/pairHash';

/** Keeps a seeded share of user-item pairs. `userIds` and `itemIds` may grow meanwhile. */
export class Sampler {
  leftOut = 0;
  private readonly key: number;
  private readonly userHashes: number[] = [];
  private readonly itemHashes: number[] = [];

  constructor(
    private readonly fraction: number,
    seed: number,
    private readonly userIds: string[],
    private readonly itemIds: string[],
  ) {
    this.key = drawKey(seed, SALT.sample);
  }

  keeps(userIndex: number, itemIndex: number): boolean {
    const userHash = (this.userHashes[userIndex] ??= hashIds([this.userIds[userIndex]])[0] | 0);
    const itemHash = (this.itemHashes[itemIndex] ??= hashIds([this.itemIds[itemIndex]])[0] | 0);
    const isKept = pairDraw(userHash, itemHash, this.key) < this.fraction;
    if (!isKept) this.leftOut++;
    return isKept;
  }
}
