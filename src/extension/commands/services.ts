import type { Lab } from '../lab';
import type { Outputs } from '../outputs';
import type { Pages } from '../pages/pages';
import type { RunsView } from '../runs/runsView';
import type { Subjects } from './subjects';

/** What commands work with. */
export interface Services {
  lab: Lab;
  outputs: Outputs;
  pages: Pages;
  runsView: RunsView;
  subjects: Subjects;
}
