/**
 * A set of indices that gives them back in rising order without comparing them. It is a bitmap,
 * under a summary with one bit for each word that is in use.
 */
export class IndexSet {
  private readonly words: Int32Array;
  private readonly summary: Int32Array;
  private readonly members: Uint32Array;
  private size = 0;

  constructor(limit: number) {
    this.words = new Int32Array((limit >>> 5) + 1);
    this.summary = new Int32Array((limit >>> 10) + 1);
    this.members = new Uint32Array(limit);
  }

  /** Returns false if `index` was there already. */
  add(index: number): boolean {
    const word = index >>> 5;
    if (this.words[word] & (1 << index)) return false;
    this.words[word] |= 1 << index;
    this.summary[word >>> 5] |= 1 << word;
    this.members[this.size++] = index;
    return true;
  }

  /** Empties the set into `target`, in rising order from position `at`. Returns the end. */
  drainInto(target: Uint32Array, at: number): number {
    const { words, summary, members, size } = this;
    this.size = 0;
    if (size * size < summary.length) return this.drainFew(members, size, target, at);
    for (let group = 0; group < summary.length; group++) {
      for (let used = summary[group]; used !== 0; used &= used - 1) {
        const word = (group << 5) | lowestBit(used);
        for (let bits = words[word]; bits !== 0; bits &= bits - 1) {
          target[at++] = (word << 5) | lowestBit(bits);
        }
        words[word] = 0;
      }
      summary[group] = 0;
    }
    return at;
  }

  /** For a few among very many, an insertion sort is quicker than a walk along the summary. */
  private drainFew(members: Uint32Array, size: number, target: Uint32Array, start: number): number {
    for (let count = 0; count < size; count++) {
      const index = members[count];
      this.words[index >>> 5] = this.summary[index >>> 10] = 0;
      let at = start + count;
      for (; at > start && target[at - 1] > index; at--) target[at] = target[at - 1];
      target[at] = index;
    }
    return start + size;
  }
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
