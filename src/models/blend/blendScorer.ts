// A blend's scores and reasons for one person.
import { lazy } from '../../core/lazy';
import { findColumn } from '../../core/sparse';
import { ALGORITHMS, type ModelDescription } from '../../protocol/algorithms';
import { topOfScores } from '../lists';
import { UNKNOWN, type Breakdown, type Scorer, type Wanted } from '../recommender';
import {
  DEPTH,
  featureCount,
  FEATURES_A_MEMBER,
  type FeatureWriter,
  type Opinion,
} from './features';
import type { Ranker } from './ranker';
import { isUsual, type Members } from './shortlists';

interface Blend extends Members {
  descriptions: ModelDescription[];
  ranker: Ranker;
  writer: FeatureWriter;
}

export function blendScorer(blend: Blend, scorers: Scorer[], own: Uint32Array): Scorer {
  const { ranker, writer, usual, ratings } = blend;
  const opinions = lazy(() =>
    scorers.map((scorer): Opinion => {
      const scores = new Float32Array(ratings.columnCount);
      scorer.scoreAll(scores);
      const best = topOfScores(scores, usual, own).indices;
      return { scores, best, proposals: best };
    }),
  );
  const featuresOf = (items: Uint32Array): Float32Array =>
    writer.write(opinions(), items, own.length, new Float32Array(items.length * ranker.width));

  function candidatesFor(wanted: Wanted): Uint32Array {
    if (isUsual(wanted, usual)) return writer.candidates(opinions());
    const deep = { ...wanted, length: Math.max(DEPTH, wanted.length) };
    return writer.candidates(
      opinions().map((opinion) => ({
        ...opinion,
        proposals: topOfScores(opinion.scores, deep, own).indices,
      })),
    );
  }

  return {
    score: (item) => (item === UNKNOWN ? 0 : ranker.score(featuresOf(Uint32Array.of(item)))[0]),
    scoreAll(scores, wanted = usual) {
      const items = candidatesFor(wanted);
      scores.fill(-Infinity);
      ranker.score(featuresOf(items)).forEach((score, row) => (scores[items[row]] = score));
    },
    explain(item) {
      const features = featuresOf(Uint32Array.of(item));
      ranker.score(features);
      const parts = ranker.slopesAt(features).map((slope, at) => slope * features[at]);
      const sumFrom = (first: number, count: number): number =>
        parts.slice(first, first + count).reduce((sum, part) => sum + part, 0);
      const last = featureCount(scorers.length);
      // What being new counts for is no part of the reason to list one new item and not another.
      const isNew = FEATURES_A_MEMBER * blend.newItemsMember + 2;
      if (isNew >= 0) [parts[last], parts[isNew]] = [parts[last] + parts[isNew], 0];
      const votes = scorers.map((scorer, member) => ({
        ...reasonOf(blend.descriptions[member], scorer, item, findColumn(own, item)),
        amount: sumFrom(FEATURES_A_MEMBER * member, FEATURES_A_MEMBER),
      }));
      const terms = [
        ...grouped([...votes, { label: 'Popular overall', amount: parts[last - 2] }]),
        { label: 'Starting point for this user', amount: sumFrom(last - 1, 2) },
      ];
      return { terms, amounts: new Float64Array(own.length), additive: true };
    },
  };
}

type Term = Breakdown['terms'][number];

/** A member's reason, with the person's own item that it rests on most, if it rests on any. */
function reasonOf(
  { algorithm }: ModelDescription,
  scorer: Scorer,
  item: number,
  itself: number,
): Omit<Term, 'amount'> {
  const { reason, label } = ALGORITHMS[algorithm];
  if (!reason?.endsWith('…')) return { label: reason ?? label };
  const { amounts } = scorer.explain(item);
  let because = -1;
  amounts.forEach((amount, at) => {
    if (at !== itself && amount > (amounts[because] ?? 0)) because = at;
  });
  return because < 0 ? { label: 'Suits this kind of user' } : { label: reason, because };
}

/** Members that give one reason count together. What counts against the item is one term. */
function grouped(votes: Term[]): Term[] {
  const byLabel = new Map<string, Term>();
  for (const vote of votes.toSorted((a, b) => b.amount - a.amount)) {
    const known = byLabel.get(vote.label);
    byLabel.set(vote.label, known ? { ...known, amount: known.amount + vote.amount } : vote);
  }
  const terms = [...byLabel.values()].sort((a, b) => b.amount - a.amount);
  const against = terms.reduce((sum, { amount }) => sum + Math.min(0, amount), 0);
  return [
    ...terms.filter(({ amount }) => amount > 0),
    { label: 'Signs that count against it', amount: against },
  ];
}
