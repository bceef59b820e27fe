import type { AlgorithmName } from '../protocol/algorithms';
import { als } from './als/als';
import { bias, mean, popular } from './baselines/baselines';
import { bayesianAls } from './bayesian/bayesianAls';
import { content } from './content/content';
import { hybrid } from './content/hybrid';
import { ease } from './ease/ease';
import { itemCosine, userCosine } from './neighbours/cosineModels';
import type { Algorithm } from './recommender';

export const IMPLEMENTATIONS: Record<AlgorithmName, Algorithm> = {
  als,
  'bayesian-als': bayesianAls,
  'item-cosine': itemCosine,
  'user-cosine': userCosine,
  ease,
  content,
  hybrid,
  bias,
  popular,
  mean,
};
