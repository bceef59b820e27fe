import { withDefaults, type ParamsOf } from '../../protocol/algorithms';
import type { Algorithm } from '../recommender';
import { als } from './als';

export const implicitAls: Algorithm<ParamsOf<'implicit-als'>> = {
  members: (params) => [{ prefix: '', model: withDefaults({ algorithm: 'als', params }, true) }],
  restore: (_tensors, _data, _params, [member]) => member,
  searchRanges: (data, given) => als.searchRanges(data, { ...given, implicitPrefs: true }),
};
