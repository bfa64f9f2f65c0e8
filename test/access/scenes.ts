// Sites that the tests of access, workflows and reviews start from.
import { PAGE_FIELDS } from '#test/kit/caller';

export const grant = (user, permissions, scope?) => ({ to: `user:${user}`, permissions: [permissions].flat(), scope });

/** The published pages top > middle > leaf, and the record `note` on middle. */
export async function deepSite(galley, settings?) {
  const site = await galley.newSite(settings);
  await site.page('top');
  await site.page('middle', 'top');
  await site.page('leaf', 'middle');
  await site.record('note', 'middle');
  return withShorthands(site);
}

export function withShorthands(site) {
  const check = (id, permission, who?) => site.ask('CheckAccess', { id, permission, ...who });
  return {
    ...site,
    check,
    allows: async (id, permission, who) => (await check(id, permission, who)).allowed,
    permit: (id, ...grants) => site.send('SetPermissions', { id, grants }),
    /** Defines the workflows, and makes them the chain of the type. */
    async chain(type, ...workflows) {
      for (const workflow of workflows) await site.send('DefineWorkflow', workflow);
      const [kind, fields] = type === 'record' ? ['record', { title: { type: 'string' } }] : ['page', PAGE_FIELDS];
      await site.send('DefineType', { type, kind, fields, workflows: workflows.map(({ workflow }) => workflow) });
    },
    fire: (id, transition) => site.send('TransitionItem', { id, transition }),
    states: async (id) => (await site.list('GetWorkflows', { id })).map(({ state }) => state),
    /** Defines the review, and attaches it to the page. */
    async review(id, settings = {}) {
      const review = { review: 'check', stages: [{ name: 'only' }], ...settings };
      await site.send('DefineReview', review);
      await site.send('AttachReview', { id, review: review.review });
    },
  };
}

/** A workflow of two states: `<name>-on` enters the one in which `setting` holds for the permission. */
export const toggle = (name, kind, permission, setting, groupRoles?) => ({
  workflow: name,
  kind,
  initial: 'off',
  permissions: [permission],
  states: { off: {}, on: { permissions: { [permission]: setting }, groupRoles } },
  transitions: { [`${name}-on`]: { from: ['off'], to: 'on' }, [`${name}-off`]: { from: ['on'], to: 'off' } },
});
