// Some rules cannot be judged step by step: two items that refer to each other can go live together, although neither could
// alone. They are judged here, on the site that a whole command or batch leaves, whichever way it changed live.
import type { Decision } from '../../model/decision.js';
import { checkReferences } from './dangling-references.js';
import { checkFreedRecords } from './freed-records.js';
import { checkLiveBelow } from './live-below.js';
import { LiveChange } from './live-change.js';
import { checkSchedules } from './schedules-at-risk.js';

/** Gives nothing if it sees at once that there is nothing to judge, as after most saves. */
type Check = (decision: Decision, change: LiveChange) => Promise<void> | undefined;

const judgedBy =
  (...checks: Check[]) =>
  async <T>(decision: Decision, work: () => Promise<T>): Promise<T> => {
    const start = decision.site.position;
    const result = await work();
    const change = new LiveChange(decision, start);
    for (const check of checks) {
      const checking = check(decision, change);
      if (checking) await checking;
    }
    return result;
  };

/** Does a command's work, and then judges its outcome. */
export const withOutcomeJudged = judgedBy(checkReferences, checkLiveBelow, checkFreedRecords, checkSchedules);

/** The same for a schedule that fires, or is tried out. Other schedules are no concern of that. */
export const withLiveJudged = judgedBy(checkReferences, checkLiveBelow);

/** Gives the result, the warnings or the refusal that the work would give, and leaves no trace of it. */
export const dryRun = <T>(decision: Decision, work: () => Promise<T>): Promise<T> =>
  decision.rehearse(() => withOutcomeJudged(decision, work));
