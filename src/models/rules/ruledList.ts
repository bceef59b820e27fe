// One list, drawn up an item at a time. With variety v, the next item is the one with the highest
//   (1 − v) · relevance − v · its mean likeness to the items already listed,
// where relevance runs from 1 for the best item on offer to 0 for the worst.
import type { ItemRules } from './itemRules';
import type { Likeness } from './likeness';

interface Entry {
  index: number;
  score: number;
}

export class RuledList {
  readonly entries: Entry[] = [];
  private readonly listed = new Set<number>();
  private readonly perCategory = new Map<string, number>();

  constructor(
    private readonly length: number,
    private readonly rules: ItemRules,
    private readonly likeness: Likeness,
  ) {}

  get isFull(): boolean {
    return this.entries.length >= this.length;
  }

  hasRoomFor(item: number): boolean {
    const { categories, maxPerCategory } = this.rules;
    const hasRoom = (name: string): boolean => (this.perCategory.get(name) ?? 0) < maxPerCategory;
    return !this.listed.has(item) && (categories.at(item)?.every(hasRoom) ?? true);
  }

  /** Takes from `offered`, which is best first, until it is full or has no room for the rest. */
  chooseFrom(offered: Entry[]): void {
    if (this.rules.variety > 0) return this.chooseVaried(offered);
    for (const entry of offered) if (!this.isFull && this.hasRoomFor(entry.index)) this.add(entry);
  }

  private chooseVaried(offered: Entry[]): void {
    const { variety } = this.rules;
    const [best = 0, worst = 0] = [offered.at(0)?.score, offered.at(-1)?.score];
    let open = offered.map((entry) => ({
      entry,
      relevance: (entry.score - worst) / (best - worst || 1),
      likeness: 0,
    }));
    const merit = ({ relevance, likeness }: (typeof open)[number]): number =>
      (1 - variety) * relevance - (variety * likeness) / (this.entries.length || 1);
    for (let compared = 0; !this.isFull;) {
      open = open.filter(({ entry }) => this.hasRoomFor(entry.index));
      if (open.length === 0) return;
      for (const { index } of this.entries.slice(compared))
        for (const rival of open) rival.likeness += this.likeness(index, rival.entry.index);
      compared = this.entries.length;
      this.add(open.reduce((top, rival) => (merit(rival) > merit(top) ? rival : top)).entry);
    }
  }

  private add(entry: Entry): void {
    this.entries.push(entry);
    this.listed.add(entry.index);
    for (const name of this.rules.categories.at(entry.index) ?? [])
      this.perCategory.set(name, (this.perCategory.get(name) ?? 0) + 1);
  }
}
