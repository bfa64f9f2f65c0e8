import { own, type WorkflowState } from '#contracts';
import { stored, typeOf } from './lookups.js';
import type { Item, Workflow } from './records.js';
import type { SiteState } from './site-state.js';

export interface ActiveState {
  workflow: Workflow;
  name: string;
  settings: WorkflowState;
  enteredAt: number;
}

const NO_STATES: readonly ActiveState[] = [];

/** The item's state in each workflow, in chain order. Until its first transition nothing is stored for it. */
export function statesOf(site: SiteState, item: Item): ActiveState[] {
  const type = typeOf(site, item);
  return type.workflows.map((id) => {
    const workflow = stored(site.definitions.workflows.get(id), `the workflow ${id}`);
    const since = Math.max(item.createdAt, own(type.joinedAt, id) ?? 0);
    const reached = own(item.states, id);
    const { state: name, enteredAt } =
      reached && reached.enteredAt >= since
        ? reached
        : {
            state: workflow.initials.findLast((initial) => initial.since <= since)?.state ?? workflow.initial,
            enteredAt: since,
          };
    return { workflow, name, settings: own(workflow.states, name) ?? {}, enteredAt };
  });
}

/**
 * The item's states, in the order in which they apply. If any of its workflows is subtractive, that is the order of
 * the chain. Otherwise the state that was entered last applies last, and so wins.
 */
export function statesInForce(site: SiteState, item: Item): readonly ActiveState[] {
  if (!typeOf(site, item).workflows.length) return NO_STATES;
  const states = statesOf(site, item);
  if (states.length < 2 || states.some(({ workflow }) => workflow.kind === 'subtractive')) return states;
  return states.sort((a, b) => a.enteredAt - b.enteredAt);
}
